#include "trace.h"

#include <stdio.h>
#include <string.h>

static const char model[] =
    "{'typeHints':[{'name':'double'},{'name':'geometry.line'},{'name':'geometry\\u002epoint'}],"
    "'chunks':[{'name':'id','attributes':0,'nodes':[0,1]},{'name':'2024','nodes':[2,3]}],"
    "'nodes':[{'name':'[0,0]','items':[3,0]},{'name':'[0,1]','items':[1]},"
    "{'name':'{1;1}','items':[2]},{'name':'group','items':[0],'nodes':[1]}],"
    "'items':[{'typeHint':0,'attributes':1},{'typeHint':1,'attributes':2},"
    "{'typeHint':2,'attributes':3},{},{'typeHint':0,'attributes':4}],"
    "'attributes':[{'Name':{'value':'Walls'}},"
    "{'Layer':{'value':'Fa\\u00e7ade'},'Area':{'value':10.0},'Big':{'value':9007199254740993}},"
    "{'Layer':{'value':'a=b'},'Area':{'value':0.25},'Big':{'value':18446744073709551615}},"
    "{'Layer':{'value':'7'},'Area':{'value':'Infinity'},'On':{'value':true}},"
    "{'Area':{'value':'wide'},'On':{'accessor':null},"
    "'Id':{'value':'77BDC9DD-55BE-4C90-865D-144DA1D6A3AB'}}]}";

static sdtf_asset *asset;

static void open_model(void)
{
    asset = open_quoted(model, NULL);
}

static void close_model(void)
{
    sdtf_close(asset);
}

TestSuite(filter, .init = open_model, .fini = close_model);

#define WALK(...) trace_walk(asset, NULL, &(sdtf_filter){__VA_ARGS__}).text
#define SELECT(...) trace_selection(asset, &(sdtf_filter){__VA_ARGS__}).text
#define WHERE(text) .where = (const char *[]){text}, .where_count = 1

Test(filter, finds_a_chunk_by_index_name_or_name_attribute)
{
    static const char *const names[] = {"0", "id", "Walls"};
    for (int i = 0; i < 3; i++)
        cr_expect_str_eq(WALK(.chunk = names[i]), "id([0,0](3 0 )[0,1](1 ))");
    sdtf_node chunk, branch;
    sdtf_string label;
    sdtf_error error;
    ASSERT_OK(sdtf_find_chunk(asset, "id", &chunk, &error));
    ASSERT_OK(sdtf_node_label(asset, &chunk, &label, &error));
    cr_assert(sdtf_string_equals(&label, "Walls"));
    ASSERT_OK(sdtf_find_chunk(asset, "2024", &chunk, &error));
    ASSERT_OK(sdtf_node_label(asset, &chunk, &label, &error));
    cr_assert(chunk.index == 1 && sdtf_string_equals(&label, "2024"));
    ASSERT_OK(sdtf_find_branch(asset, &chunk, "{0;*}", &branch, &error));
    cr_assert_eq(branch.index, 1);
    ASSERT_FAILS(sdtf_find_branch(asset, &chunk, "[0,0]", &branch, &error), SDTF_ERROR_NOT_FOUND,
                 "\"{1;1}\", \"group\", \"[0,1]\"");
}

Test(filter, matches_branches_in_either_spelling_with_all_below_them)
{
    cr_expect_str_eq(WALK(.branch = "{*;1}"), "id([0,1](1 ))2024({1;1}(2 )group([0,1](1 )))");
    cr_expect_str_eq(WALK(.chunk = "1", .branch = "group"), "2024(group(0 [0,1](1 )))");
    cr_expect_str_eq(SELECT(.branch = "[1, 1]"), "2 ");
    cr_expect_str_eq(SELECT(.branch = "group"), "0 1 ");
    cr_expect_str_eq(SELECT(.chunk = "0", .branch = "group"), "");
}

Test(filter, matches_types_with_stars)
{
    cr_expect_str_eq(SELECT(.type = "geometry.*"), "1 2 ");
    cr_expect_str_eq(SELECT(.type = "*.p*t*"), "2 ");
    cr_expect_str_eq(SELECT(.type = "double"), "0 4 ");
    cr_expect_str_eq(SELECT(.type = "*"), "0 1 2 4 ");
}

Test(filter, compares_attributes_as_numbers_or_as_text)
{
    static const char *const cases[][2] = {
        {"Layer", "0 1 2 "},
        {"Layer=Façade", "0 "},
        {"Layer=a=b", "1 "},
        {"Layer!=Façade", "1 2 "},
        {"Layer<a", "0 2 "},
        {"Layer=7", "2 "},
        {"Layer=", ""},
        {"Area=10", "0 "},
        {"Area == 1e1", "0 "},
        {"Area>10", "2 "},
        {"Area >= +010.", "0 2 "},
        {"Area<.5", "1 "},
        {"Area<=-1", ""},
        {"Area!=10", "1 2 4 "},
        {"Area=Infinity", "2 "},
        {"On=true", "2 "},
        {"On", "2 4 "},
        {"Big=9007199254740992", ""},
        {"Big>9007199254740992", "0 1 "},
        {"Big>18446744073709551614", "1 "},
        {"Big=9007199254740993", "0 "},
        {"Big<18446744073709551615", "0 "},
        {"Area=.x", ""},
        {"Area=1..", ""},
        {"Id=77bdc9dd-55be-4c90-865d-144da1d6a3ab", "4 "},
        {"Id=77bdc9dd-55be-4c90-865d-144da1d6a3ac", ""},
        {"Layer=77bdc9dd-55be-4c90-865d-144da1d6a3ab", ""},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        cr_expect_str_eq(SELECT(WHERE(cases[i][0])), cases[i][1], "%s", cases[i][0]);
    const char *both[] = {"Area>0", "Layer!=7"};
    cr_expect_str_eq(WALK(.chunk = "0", .where = both, .where_count = 2), "id([0,0](0 )[0,1](1 ))");
}

Test(filter, integers_that_share_a_double_keep_their_order_and_nan_has_none)
{
    sdtf_close(asset);
    asset = open_quoted(
        "{'items':[{'attributes':0},{'attributes':1},{'attributes':2},{'attributes':3}],"
        "'attributes':[{'N':{'value':-9007199254740993}},{'N':{'value':18446744073709551614}},"
        "{'N':{'value':1e300}},{'N':{'value':'NaN'}}]}",
        NULL);
    static const char *const cases[][2] = {{"N<-9007199254740992", "0 "},
                                           {"N=-9007199254740992", ""},
                                           {"N=-9007199254740993.0", "0 "},
                                           {"N<18446744073709551615", "0 1 "},
                                           {"N=18446744073709551614", "1 "},
                                           {"N=1e300", "2 "},
                                           {"N>=0", "1 2 "},
                                           {"N!=1e300", "0 1 3 "}};
    for (size_t i = 0; i < COUNT(cases); i++)
        cr_expect_str_eq(SELECT(WHERE(cases[i][0])), cases[i][1], "%s", cases[i][0]);
}

Test(filter, a_where_takes_the_terms_of_the_viewer)
{
    static const char *const cases[][2] = {
        {"Area>0 and Area<10", "1 "},
        {" Area > 0  Area < 10 ", "1 "},
        {"Area>0 AND Layer!=7 && has:Big", "0 1 "},
        {"Layer=\"Façade\"", "0 "},
        {"\"Layer\" != \"a=b\"", "0 2 "},
        {"Area=\"10\"", "0 "},
        {"Layer=Fa*", "0 "},
        {"Layer=\"*ç*e\"", "0 "},
        {"Layer!=*a*", "2 "},
        {"has:On", "2 4 "},
        {"type:double type:*line", "0 1 4 "},
        {"type:geometry.* {0; *}", "1 "},
        {"chunk:Walls Area>1", "0 "},
        {"chunk:0 chunk:1", ""},
        {"branch:group and Layer!=no such layer", "0 1 "},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        cr_expect_str_eq(SELECT(WHERE(cases[i][0])), cases[i][1], "%s", cases[i][0]);
    cr_expect_str_eq(SELECT(.type = "geometry.*", WHERE("type:double type:*line")), "1 ");
    cr_expect_str_eq(WALK(WHERE("chunk:1 [*,1]")), "2024({1;1}(2 )group([0,1](1 )))");
}

Test(filter, a_value_that_is_in_the_asset_is_taken_as_it_stands)
{
    sdtf_close(asset);
    asset =
        open_quoted("{'items':[{'attributes':0},{'attributes':1},{'attributes':2},{'attributes':3},"
                    "{'attributes':4},{'attributes':5},{'attributes':6}],'attributes':["
                    "{'N':{'value':'a and N=b'}},{'N':{'value':'\\'q\\''}},{'N':{'value':'q'}},"
                    "{'N':{'value':'q*'}},{'N':{'value':'2\\''},'Fire rating':{'value':'2 h'}},"
                    "{'type:x':{'value':1},'\\'N\\'':{'value':1}},{'N':{'value':['a', 'b']}}]}",
                    NULL);
    static const char *const cases[][2] = {
        {"N=a and N=b", "0 "},
        {"N!=a and N=b", "1 2 3 4 6 "},
        {"N=\"q\"", "1 "},
        {"N=\"\"\"q\"\"\"", "1 "},
        {"N=q*", "3 "},
        {"N=\"q*\"", "3 "},
        {"N=*q", "2 "},
        {"N=2\"", "4 "},
        {"Fire rating=2 h", "4 "},
        {"N=2\" and Fire rating=2 h and N=*\"", "4 "},
        {"type:x", "5 "},
        {"type:x>0 and type:x<2", "5 "},
        {"\"N\">0", "5 "},
        {"N=[\"a\", \"b\"]", "6 "},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        cr_expect_str_eq(SELECT(WHERE(cases[i][0])), cases[i][1], "%s", cases[i][0]);
}

static void count_note(void *count, const char *note)
{
    *(int *)count += strstr(note, "no item passes") == note;
}

Test(filter, any_text_is_refused_or_matches_or_is_explained)
{
    static const char *const pieces[] = {
        "Area", "Layer", "On", "=", "!=", "<", ">=",   " ",     " and ",  "\"", "*",
        "7",    ",",     "[",  "]", "{",  "}", "has:", "type:", "chunk:", "ç",  "\xff"};
    uint64_t seed = 12;
    int outcomes[3] = {0};
    for (int round = 0; round < 30000; round++) {
        char text[128] = "", *end = stpcpy(text, round % 2 ? "Layer" : "");
        for (uint32_t left = random_below(&seed, 9); left > 0; left--)
            end = stpcpy(end, pieces[random_below(&seed, COUNT(pieces))]);
        int notes = 0;
        sdtf_selection *selection;
        sdtf_filter filter = {WHERE(text), .note = count_note, .note_user = &notes};
        sdtf_status status = sdtf_select(asset, &filter, &selection, NULL);
        bool refused = status == SDTF_ERROR_ARGUMENT || status == SDTF_ERROR_NOT_FOUND;
        if (refused ? notes != 0 : status || notes != (sdtf_selection_count(selection) == 0))
            cr_assert_fail("%s", text);
        outcomes[refused ? 2 : notes]++;
        sdtf_selection_close(selection);
    }
    cr_assert(outcomes[0] > 100 && outcomes[1] > 100 && outcomes[2] > 100);
}

static void keep_note(void *kept, const char *note)
{
    snprintf(((trace *)kept)->text, sizeof(trace), "%s", note);
}

#define LONG "a name that is longer than the forty-eight characters that are compared"

Test(filter, advises_only_a_spelling_that_would_match)
{
    sdtf_close(asset);
    asset = open_quoted(
        "{'items':[{'attributes':0}],'attributes':[{'N':{'value':1.5},'City':{'value':'ÅRHUS'},"
        "'Pipe':{'value':'2\\'A'},'Long':{'value':'" LONG "'},'File':{'accessor':null}}]}",
        NULL);
    static const char *const cases[][2] = {
        {"City=århus", "write City=ÅRHUS"}, {"Pipe=2\"a", "nearest to"},
        {"Long=" LONG "S", "nearest to"},   {"N=1,5", "write N=1.5"},
        {"N=1,5m", "no comma or unit"},     {"File=a", "no item meets all of it"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        trace note = {""};
        cr_expect_str_eq(SELECT(WHERE(cases[i][0]), .note = keep_note, .note_user = &note), "");
        cr_expect(strstr(note.text, cases[i][1]), "%s: %s", cases[i][0], note.text);
    }
}

Test(filter, a_limit_keeps_what_the_walk_gives_first)
{
    cr_expect_str_eq(WALK(.limit = 1), "id([0,0](3 ))");
    cr_expect_str_eq(SELECT(.limit = 1), "3 ");
    cr_expect_str_eq(SELECT(.type = "double", .limit = 2), "0 4 ");
    cr_expect_str_eq(trace_selection(asset, NULL).text, "0 1 2 3 4 ");
}

static void refuses(sdtf_filter filter, sdtf_status status, const char *words)
{
    sdtf_walk *walk;
    sdtf_selection *selection;
    sdtf_error error;
    ASSERT_FAILS(sdtf_walk_open(asset, NULL, &filter, &walk, &error), status, words);
    ASSERT_FAILS(sdtf_select(asset, &filter, &selection, &error), status, words);
    cr_assert(!walk && !selection);
}

Test(filter, a_name_that_matches_nothing_lists_those_that_exist)
{
    refuses((sdtf_filter){.chunk = "2"}, SDTF_ERROR_NOT_FOUND, "\"Walls\", \"2024\"");
    refuses((sdtf_filter){.branch = "{*}"}, SDTF_ERROR_NOT_FOUND, "\"[0,0]\", \"[0,1]\"");
    refuses((sdtf_filter){.type = "geometry"}, SDTF_ERROR_NOT_FOUND, "\"double\"");
    refuses((sdtf_filter){WHERE("layer=7")}, SDTF_ERROR_NOT_FOUND, "\"Layer\"");
    refuses((sdtf_filter){WHERE("Area!=1 and layer=7")}, SDTF_ERROR_NOT_FOUND, "\"Layer\"");
}

Test(filter, a_condition_that_cannot_be_read_is_a_wrong_call)
{
    static const char *const wrong[] = {
        "", "=5", "Area>", "Area<>5", "Area>>5", "Area=>5", "Area>1 and Area<", NULL};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        refuses((sdtf_filter){WHERE(wrong[i])}, SDTF_ERROR_ARGUMENT, "condition");
    refuses((sdtf_filter){.branch = "group", WHERE("{0;1}")}, SDTF_ERROR_ARGUMENT, "two branches");
    refuses((sdtf_filter){.where_count = 1}, SDTF_ERROR_ARGUMENT, "");
    sdtf_node node;
    sdtf_error error;
    ASSERT_FAILS(sdtf_find_chunk(asset, NULL, &node, &error), SDTF_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(sdtf_find_branch(asset, NULL, NULL, &node, &error), SDTF_ERROR_ARGUMENT, "NULL");
}

Test(filter, a_bad_record_is_the_failure_if_it_might_have_matched)
{
    sdtf_close(asset);
    asset = open_quoted("{'asset':{'version':'1.0'},'chunks':[{'name':7},{'name':8},{'name':'b'},{'"
                        "attributes':0}],'attributes':[3]}",
                        NULL);
    sdtf_node chunk;
    sdtf_string label;
    sdtf_error error;
    refuses((sdtf_filter){.chunk = "a"}, SDTF_ERROR_RECORD, "/chunks/0/name");
    cr_assert_eq(sdtf_find_chunk(asset, "a", &chunk, NULL), SDTF_ERROR_RECORD);
    ASSERT_OK(sdtf_find_chunk(asset, "b", &chunk, &error));
    cr_assert_eq(chunk.index, 2);
    ASSERT_OK(sdtf_get_chunk(asset, 3, &chunk, &error));
    cr_assert_eq(sdtf_node_label(asset, &chunk, &label, NULL), SDTF_ERROR_RECORD);
}

Test(filter, every_failed_allocation_is_reported)
{
    sdtf_status status = SDTF_ERROR_LIMIT;
    for (uint64_t limit = 4096; status != SDTF_OK; limit += 16) {
        sdtf_asset *starved;
        sdtf_bytes text = sdtf_content(asset);
        sdtf_options options = {.flags = SDTF_FORCE_PAGED, .limits.max_memory = limit};
        if (sdtf_open_memory(text.data, text.size, &options, &starved, NULL) != SDTF_OK)
            continue;
        sdtf_filter filter = {"Walls", "{0;*}", "double", WHERE("Area>1")};
        sdtf_selection *selection;
        status = sdtf_select(starved, &filter, &selection, NULL);
        cr_assert(status == SDTF_OK ? sdtf_selection_count(selection) == 1
                                    : status == SDTF_ERROR_LIMIT);
        sdtf_selection_close(selection);
        sdtf_close(starved);
    }
}
