/* Typed values, queries and validation. What validates must also read without a failure. */
#include "fuzz/targets.h"

#include <string.h>

void see_finding(void *user, const sdtf_finding *finding)
{
    REQUIRE(finding->code[0] && finding->cause[0]);
    REQUIRE(finding->pointer[0] == '/' || !finding->pointer[0]);
    see_text(user, finding->code);
    see_text(user, finding->pointer);
    see_text(user, finding->cause);
    see_number(user, finding->offset);
}

bool validates(trial *run, sdtf_bytes input)
{
    sdtf_source *source;
    sdtf_report report;
    sdtf_error *error = &run->error;
    if (!passed(run, sdtf_source_memory(input.data, input.size, &run->options, &source, error)) ||
        !passed(run, sdtf_validate_source(source, see_finding, run, &report, error)))
        return false;
    see_number(run, report.errors);
    see_number(run, report.warnings);
    return report.errors == 0;
}

static void see_list(trial *run, sdtf_list list)
{
    size_t left = list.rows * list.columns;
    double some[7];
    for (size_t got; (got = sdtf_list_doubles(&list, some, COUNT_OF(some))) > 0; left -= got)
        see_bytes(run, some, got * sizeof *some);
    REQUIRE(left == 0);
}

static void see_typed(trial *run, const sdtf_typed *typed)
{
    see_number(run, typed->type);
    if (!typed->has_value)
        return;
    if (typed->type == SDTF_TYPE_POLYLINE || typed->type == SDTF_TYPE_MATRIX ||
        typed->type == SDTF_TYPE_TRANSFORM_LIST)
        see_list(run, typed->as.list);
    else if (typed->type == SDTF_TYPE_STRING)
        see_string(run, &typed->as.string);
    else if (typed->type == SDTF_TYPE_DECIMAL)
        see_string(run, &typed->as.decimal.digits);
    else if (typed->type == SDTF_TYPE_GRASSHOPPER_PATH)
        REQUIRE(typed->as.path.count <= SDTF_PATH_MAX_LEVELS);
    else if (typed->type == SDTF_TYPE_CHAR)
        REQUIRE(typed->as.character <= 0x10ffff);
}

static void read_as_hinted(trial *run, const sdtf_asset *asset, const sdtf_item *item)
{
    sdtf_typed typed;
    sdtf_status status = sdtf_get_typed(asset, item, &typed, &run->error);
    /* Of a path that cannot be read, validation only warns. */
    if (status == SDTF_ERROR_TYPE && strstr(run->error.cause, "for grasshopper.path"))
        return;
    if (!passed(run, status))
        return;
    REQUIRE(typed.view == SDTF_NONE || typed.view < sdtf_count(asset, SDTF_VIEWS));
    see_string(run, &typed.content_type);
    see_string(run, &typed.id);
    see_typed(run, &typed);
}

void read_typed(trial *run, const sdtf_asset *asset)
{
    sdtf_item item;
    sdtf_attributes set;
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_ITEMS); i++)
        if (passed(run, sdtf_get_item(asset, i, &item, &run->error)))
            read_as_hinted(run, asset, &item);
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_ATTRIBUTES); i++)
        if (passed(run, sdtf_get_attributes(asset, i, &set, &run->error)))
            for (sdtf_attribute each; sdtf_attributes_next(&set, &each);)
                read_as_hinted(run, asset, &each.item);
}

static void read_as_every_type(trial *run, sdtf_bytes input)
{
    sdtf_value value;
    sdtf_typed typed;
    const char *text = (const char *)input.data;
    if (!passed(run, sdtf_value_parse(text, input.size, &run->options, &value, &run->error)))
        return;
    see_value(run, &value);
    for (sdtf_type type = SDTF_TYPE_BOOLEAN; sdtf_type_name(type); type++)
        if (passed(run, sdtf_value_typed(&value, type, &typed, &run->error)))
            see_typed(run, &typed);
}

void exercise_values(trial *run, sdtf_bytes input)
{
    bool valid = validates(run, input);
    sdtf_asset *asset;
    if (!passed(run,
                sdtf_open_memory(input.data, input.size, &run->options, &asset, &run->error))) {
        REQUIRE(!valid || fell_short(run));
        read_as_every_type(run, input);
        return;
    }
    uint64_t failures = run->failures;
    read_typed(run, asset);
    if (valid)
        read_records(run, asset);
    REQUIRE(!valid || run->failures == failures || fell_short(run));
    run_queries(run, asset);
    REQUIRE(!valid || !has_seen(run, SDTF_ERROR_JSON));
    sdtf_close(asset);
}
