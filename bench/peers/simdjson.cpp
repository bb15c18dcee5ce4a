// simdjson's On-Demand and DOM readers. Parsers and vectors are reused unless a job says "new".
#include "driver.h"

#include <simdjson.h>
#include <vector>

namespace
{

namespace dom = simdjson::dom;
namespace ondemand = simdjson::ondemand;

class mapping
{
  public:
    explicit mapping(const bench_task *task) : file(bench_map(task->paths[0]))
    {
    }
    mapping(const mapping &) = delete;
    mapping &operator=(const mapping &) = delete;
    ~mapping()
    {
        bench_unmap(&file);
    }

    ondemand::document iterate(ondemand::parser &parser) const
    {
        return parser.iterate(file.content, file.content_size,
                              file.content_size + simdjson::SIMDJSON_PADDING);
    }

    dom::element parse() const
    {
        static dom::parser parser;
        const bool copy_for_padding = false;
        return parser.parse(file.content, file.content_size, copy_for_padding);
    }

  private:
    bench_file file;
};

ondemand::parser &reused_parser()
{
    static ondemand::parser parser;
    return parser;
}

// NOLINTBEGIN(misc-no-recursion): simdjson's idiom for values of any depth
double sum_container(ondemand::value value, ondemand::json_type type);

simdjson_inline double sum_numbers(ondemand::value value)
{
    const ondemand::json_type type = value.type();
    return type == ondemand::json_type::number ? double(value) : sum_container(value, type);
}

double sum_container(ondemand::value value, ondemand::json_type type)
{
    double sum = 0;
    if (type == ondemand::json_type::array)
        for (ondemand::value element : value.get_array())
            sum += sum_numbers(element);
    else if (type == ondemand::json_type::object)
        for (ondemand::field field : value.get_object())
            sum += sum_numbers(field.value());
    return sum;
}

double sum_numbers(dom::element value)
{
    double sum = 0;
    if (value.is_number())
        sum = value.get_double().value_unsafe();
    else if (value.is_array())
        for (dom::element element : dom::array(value))
            sum += sum_numbers(element);
    else if (value.is_object())
        for (dom::key_value_pair field : dom::object(value))
            sum += sum_numbers(field.value);
    return sum;
}
// NOLINTEND(misc-no-recursion)

simdjson_inline double sum_value(ondemand::object item)
{
    ondemand::value value;
    return item.find_field("value").get(value) ? 0 : sum_numbers(value);
}

template <typename Key> simdjson_inline bool is_read(const Key &key)
{
    return key == "value" || key == "typeHint" || key == "accessor";
}

double read_item_with(const bench_task *task, ondemand::parser &parser)
{
    const mapping file(task);
    ondemand::document root = file.iterate(parser);
    double answer = 0;
    for (ondemand::field field : root.find_field("items").at(task->index).get_object())
        if (is_read(field.key()))
            answer += sum_numbers(field.value());
    return answer;
}

double read_item(const bench_task *task)
{
    return read_item_with(task, reused_parser());
}

double read_item_new(const bench_task *task)
{
    ondemand::parser parser;
    return read_item_with(task, parser);
}

// Items name their attributes by index, so each set's number is kept until the items are read.
double sum_attribute(ondemand::document &root, std::string_view name)
{
    static std::vector<double> column;
    column.clear();
    for (ondemand::object set : root["attributes"]) {
        ondemand::object attribute;
        column.push_back(set.find_field(name).get(attribute) ? 0 : sum_value(attribute));
    }
    double sum = 0;
    for (ondemand::object item : root["items"]) {
        uint64_t index = 0;
        if (!item.find_field("attributes").get(index))
            sum += column.at(index);
    }
    return sum;
}

double sum_with(const bench_task *task, ondemand::parser &parser)
{
    const mapping file(task);
    ondemand::document root = file.iterate(parser);
    if (task->attribute)
        return sum_attribute(root, task->attribute);
    double sum = 0;
    for (ondemand::object item : root.find_field("items"))
        sum += sum_value(item);
    return sum;
}

double sum(const bench_task *task)
{
    return sum_with(task, reused_parser());
}

double sum_new(const bench_task *task)
{
    ondemand::parser parser;
    return sum_with(task, parser);
}

double read_random(const bench_task *task)
{
    static std::vector<dom::element> items;
    const mapping file(task);
    items.clear();
    for (dom::element item : dom::array(file.parse()["items"]))
        items.push_back(item);
    double answer = 0;
    for (uint32_t n = 0; n < task->reads; n++)
        for (dom::key_value_pair field : dom::object(items.at(bench_pick(n, items.size()))))
            if (is_read(field.key))
                answer += sum_numbers(field.value);
    return answer;
}

// The answer is the number of errors, as for a validation; a parse that finds one throws.
double parse(const bench_task *task)
{
    mapping(task).parse();
    return 0;
}

double count_items(const bench_task *task)
{
    const mapping file(task);
    ondemand::document root = file.iterate(reused_parser());
    ondemand::array items;
    const simdjson::error_code error = root.find_field("items").get(items);
    if (error && error != simdjson::NO_SUCH_FIELD)
        throw simdjson::simdjson_error(error);
    return error ? 0 : double(size_t(items.count_elements()));
}

template <double (*job)(const bench_task *)> double reporting(const bench_task *task)
{
    try {
        return job(task);
    } catch (const std::exception &error) {
        bench_fail(error.what());
    }
}

} // namespace

const bench_job bench_jobs[] = {
    {"item", reporting<read_item>},
    {"item-new", reporting<read_item_new>},
    {"sum", reporting<sum>},
    {"sum-new", reporting<sum_new>},
    {"random", reporting<read_random>},
    {"parse", reporting<parse>},
    {"count", reporting<count_items>},
    {nullptr, nullptr},
};
