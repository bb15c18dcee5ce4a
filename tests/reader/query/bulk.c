#include "trace.h"

#include <math.h>

static const char shapes[] =
    "{'typeHints':[{'name':'geometry.point3d'},{'name':'geometry.sphere'},{'name':'color'},"
    "{'name':'single'},{'name':'string'}],"
    "'chunks':[{'items':[1,0]},{'items':[2,3,4,5,6]},{'items':[7]},{'items':[8]},{'items':[9]}],"
    "'items':[{'typeHint':0,'value':[4,'Infinity',6]},{'typeHint':0,'value':[1,2,3]},"
    "{'typeHint':1,'value':{'radius':4,'center':[1,2,3]}},{'typeHint':2,'value':'255,0,0'},"
    "{'typeHint':3,'value':1.00000005960464477539062500001},{'typeHint':3,'value':'-Infinity'},"
    "{'value':[[7],8e0]},{'typeHint':4,'value':'5'},{'typeHint':0,'value':[1]},{'typeHint':0}]}";

Test(bulk, packs_points_in_tree_order_and_tells_the_room_that_they_need)
{
    sdtf_asset *asset = open_quoted(shapes, NULL);
    sdtf_filter filter = {.chunk = "0"};
    sdtf_extent extent;
    sdtf_error error;
    ASSERT_OK(sdtf_read_doubles(asset, NULL, &filter, NULL, 0, &extent, &error));
    cr_assert(extent.items == 2 && extent.numbers == 6 && extent.width == 3);
    double out[6] = {0};
    ASSERT_FAILS(sdtf_read_doubles(asset, NULL, &filter, out, 4, &extent, &error), SDTF_ERROR_SPACE,
                 "6 numbers");
    cr_assert(extent.numbers == 6 && out[3] == 4 && out[4] == 0);
    ASSERT_OK(sdtf_read_doubles(asset, NULL, &filter, out, 6, &extent, &error));
    cr_assert_arr_eq(out, ((double[]){1, 2, 3, 4, INFINITY, 6}), sizeof out);
    sdtf_close(asset);
}

Test(bulk, gives_mixed_shapes_in_the_order_of_their_structs)
{
    sdtf_asset *asset = open_quoted(shapes, NULL);
    sdtf_node chunk;
    sdtf_extent extent;
    sdtf_error error;
    ASSERT_OK(sdtf_get_chunk(asset, 1, &chunk, &error));
    const float expected[] = {1, 2, 3, 4, 1, 0, 0, 1, 0x1.000002p0F, -INFINITY, 7, 8};
    float out[12];
    ASSERT_OK(sdtf_read_floats(asset, &chunk, NULL, out, 12, &extent, &error));
    cr_assert(extent.items == 5 && extent.numbers == 12 && extent.width == 0);
    cr_assert_arr_eq(out, expected, sizeof out);
    double few[4] = {0};
    ASSERT_FAILS(sdtf_read_doubles(asset, &chunk, NULL, few, 3, &extent, &error), SDTF_ERROR_SPACE,
                 "12 numbers");
    cr_assert_arr_eq(few, ((double[]){1, 2, 3, 0}), sizeof few);
    sdtf_close(asset);
}

Test(bulk, takes_json_of_numbers_and_lines_but_no_broken_struct)
{
    sdtf_asset *asset = open_quoted(
        "{'typeHints':[{'name':'json'},{'name':'geometry.line'},{'name':'geometry.sphere'}],"
        "'chunks':[{'items':[0,1]},{'items':[2]}],'items':[{'typeHint':0,'value':[9]},"
        "{'typeHint':1,'value':[[1,2,3],[4,5,6]]},{'typeHint':2,'value':{'radius':1}}]}",
        NULL);
    double out[7];
    sdtf_error error;
    ASSERT_OK(sdtf_read_doubles(asset, NULL, &(sdtf_filter){.chunk = "0"}, out, 7, NULL, &error));
    cr_assert_arr_eq(out, ((double[]){9, 1, 2, 3, 4, 5, 6}), sizeof out);
    ASSERT_FAILS(sdtf_read_doubles(asset, NULL, &(sdtf_filter){.chunk = "1"}, out, 7, NULL, &error),
                 SDTF_ERROR_TYPE, "center");
    sdtf_close(asset);
}

Test(bulk, refuses_text_misfits_and_nulls)
{
    static const char *const cases[][2] = {
        {"2", "/items/7"}, {"3", "/items/8/value"}, {"4", "/items/9"}};
    sdtf_asset *asset = open_quoted(shapes, NULL);
    for (int i = 0; i < 3; i++) {
        sdtf_error error;
        ASSERT_FAILS(sdtf_read_floats(asset, NULL, &(sdtf_filter){.chunk = cases[i][0]}, NULL, 0,
                                      NULL, &error),
                     SDTF_ERROR_TYPE, "expected");
        cr_assert_str_eq(error.pointer, cases[i][1]);
    }
    sdtf_close(asset);
}
