#include "reader/values/typed.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

#define PLANE "[[1,2,3],[4,5,6],[7,8,9]]"
#define ROWS "[[1,2,3,4],[5,6,7,8],[9,10,11,12],[13,14,15,16]]"

/* Reads the text as that type, and holds the check without conversion to the same verdict. */
static sdtf_status try_typed(const char *type, const char *json, sdtf_typed *out, sdtf_error *cause)
{
    sdtf_value value;
    sdtf_error error;
    ASSERT_OK(sdtf_value_parse(json, strlen(json), NULL, &value, &error));
    sdtf_status status = sdtf_value_typed(&value, sdtf_type_from_name(type), out, cause);
    cr_assert_eq(sdtf_value_fits(&value, sdtf_type_from_name(type), &error), status, "%s", json);
    if (status != SDTF_OK)
        cr_assert_str_eq(error.message, cause->message);
    return status;
}

static sdtf_typed typed(const char *type, const char *json)
{
    sdtf_typed out;
    sdtf_error error;
    cr_assert_eq(try_typed(type, json, &out, &error), SDTF_OK, "%s: %s", json, error.message);
    cr_assert(out.has_value);
    return out;
}

static void refuses(const char *type, const char *json, const char *words)
{
    sdtf_typed out;
    sdtf_error error;
    cr_assert_eq(try_typed(type, json, &out, &error), SDTF_ERROR_TYPE, "%s as %s", json, type);
    cr_assert(strstr(error.cause, words), "%s as %s: %s", json, type, error.cause);
    cr_assert_not(out.has_value);
}

Test(types, every_type_has_a_name_that_leads_back_to_it)
{
    int type = SDTF_TYPE_BOOLEAN;
    for (; sdtf_type_name((sdtf_type)type); type++)
        cr_assert_eq(sdtf_type_from_name(sdtf_type_name((sdtf_type)type)), (sdtf_type)type);
    /* The specification lists 63, and real files add four. */
    cr_assert_eq(type - SDTF_TYPE_BOOLEAN, 67);
    cr_assert_eq(sdtf_type_from_name("Double"), SDTF_TYPE_UNKNOWN);
    cr_assert_eq(sdtf_type_from_name(NULL), SDTF_TYPE_NONE);
    sdtf_typed out;
    sdtf_error error;
    ASSERT_FAILS(sdtf_value_typed(&(sdtf_value){0}, (sdtf_type)type, &out, &error),
                 SDTF_ERROR_ARGUMENT, "not an sdtf_type");
}

Test(integers, take_both_ends_of_their_range_and_nothing_past_them)
{
    static const char *const ranges[][5] = {
        {"int8", "-129", "-128", "127", "128"},
        {"int16", "-32769", "-32768", "32767", "32768"},
        {"int32", "-2147483649", "-2147483648", "2147483647", "2147483648"},
        {"int64", "-9223372036854775809", "-9223372036854775808", "9223372036854775807",
         "9223372036854775808"},
        {"uint8", "-1", "0", "255", "256"},
        {"uint16", "-1", "0", "65535", "65536"},
        {"uint32", "-1", "0", "4294967295", "4294967296"},
        {"uint64", "-1", "0", "18446744073709551615", "18446744073709551616"},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        const char *const *row = ranges[i];
        refuses(row[0], row[1], "an integer from");
        cr_assert_eq(typed(row[0], row[2]).as.integer, strtoll(row[2], NULL, 10));
        cr_assert_eq(typed(row[0], row[3]).as.natural, strtoull(row[3], NULL, 10));
        refuses(row[0], row[4], row[4]);
        refuses(row[0], "1.5", row[0]);
        refuses(row[0], "\"1\"", "the string");
        cr_assert_eq(typed(row[0], "1.2e1").as.integer, 12);
    }
}

Test(reals, take_the_dotnet_spellings)
{
    cr_assert(isnan(typed("double", "\"NaN\"").as.number));
    cr_assert_eq(typed("double", "\"\\u0049nfinity\"").as.number, INFINITY);
    cr_assert_eq(typed("single", "\"-Infinity\"").as.single, -INFINITY);
    cr_assert(isnan(typed("decimal", "\"NaN\"").as.decimal.nearest));
    refuses("double", "\"nan\"", "a number");
    refuses("single", "true", "a number");
}

Test(reals, a_single_is_rounded_once_and_must_fit)
{
    /* Through a double this lands on a tie, which then rounds down. */
    cr_assert_eq(typed("single", "1.00000005960464477539062500001").as.single, 0x1.000002p0F);
    cr_assert_eq(typed("single", "3.40282347e38").as.single, 0x1.fffffep127F);
    refuses("single", "3.5e38", "3.4028235e38");
    refuses("single", "4E38", "3.4028235e38");
    refuses("single", "350000000000000000000000000000000000000", "3.4028235e38");
}

Test(reals, a_decimal_keeps_its_digits)
{
    sdtf_decimal decimal = typed("decimal", "79228162514264337593543950.3350").as.decimal;
    cr_assert(sdtf_string_equals(&decimal.digits, "79228162514264337593543950.3350"));
    cr_assert_eq(decimal.nearest, 79228162514264337593543950.335);
}

Test(text, a_char_is_one_code_point)
{
    cr_assert_eq(typed("char", "\"é\"").as.character, 0xe9);
    cr_assert_eq(typed("char", "\"\\u0000\"").as.character, 0);
    cr_assert_eq(typed("char", "\"\\ud83d\\ude00\"").as.character, 0x1f600);
    refuses("char", "\"\"", "one character");
    refuses("char", "\"ab\"", "one character");
    refuses("string", "7", "a string");
    refuses("boolean", "1", "true or false");
}

Test(text, a_guid_of_any_version_and_case_is_sixteen_bytes)
{
    sdtf_guid guid = typed("guid", "\"00112233-4455-6677-8899-AAbbCCddEEf\\u0066\"").as.guid;
    for (int i = 0; i < 16; i++)
        cr_assert_eq(guid.bytes[i], i * 0x11);
    refuses("guid", "\"00112233-4455-6677-8899-aabbccddeefg\"", "hexadecimal");
    refuses("guid", "\"00112233-4455-6677-8899aaabbccddeeff\"", "hexadecimal");
    refuses("guid", "\"00112233a4455-6677-8899-aabbccddeeff\"", "hexadecimal");
    refuses("guid", "\"00112233\"", "hexadecimal");
}

Test(text, a_path_has_two_spellings)
{
    static const char *const spellings[] = {"\"{0;12;-3}\"", "\"[0,12,-3]\"",
                                            "\" [ 0, 12, -3 ] \""};
    for (size_t i = 0; i < 3; i++) {
        sdtf_path path = typed("grasshopper.path", spellings[i]).as.path;
        cr_assert_eq(path.count, 3);
        cr_assert_arr_eq(path.levels, ((int32_t[]){0, 12, -3}), 3 * sizeof(int32_t));
    }
    cr_assert_eq(typed("grasshopper.path", "\"{}\"").as.path.count, 0);
    static const char *const wrong[] = {
        "\"{0,1}\"",
        "\"[0;1]\"",
        "\"{0;}\"",
        "\"{0}x\"",
        "\"{*}\"",
        "\"0\"",
        "\"{2147483648}\"",
        "\"{0\"",
        "\"{0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0;0}\""};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        refuses("grasshopper.path", wrong[i], "{0;1}");
}

Test(color, has_two_spellings_and_is_opaque_by_default)
{
    sdtf_color color = typed("color", "[0, 5e-1, 1.0]").as.color;
    cr_assert(color.r == 0 && color.g == 0.5 && color.b == 1 && color.a == 1);
    color = typed("color", "\"126, 156,255\"").as.color;
    cr_assert(color.r == 126 / 255.0 && color.g == 156 / 255.0 && color.b == 1 && color.a == 1);
    cr_assert_eq(typed("color", "\"0,0,0,127.5\"").as.color.a, 0.5);
    cr_assert_eq(typed("color", "[0.1,0.2,0.3,0.25]").as.color.a, 0.25);
    static const char *const wrong[] = {"[0,1]",       "[0,0,0,0,0]", "[255,0,0]", "[0,1.5,0]",
                                        "[0,0,-0.1]",  "[0.5e1,0,0]", "[10,0,0]",  "[]",
                                        "\"256,0,0\"", "\"1,2\"",     "\"red\"",   "[0,0,\"NaN\"]"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        refuses("color", wrong[i], "color");
    static const char *const nearly[] = {"[0.5E1,0,0]", "\"1,2,3,\"", "\"1,2,3 4\"",
                                         "\"0,0,2550\""};
    for (size_t i = 0; i < COUNT(nearly); i++)
        refuses("color", nearly[i], "color");
    cr_assert_eq(typed("color", "[0,0.5,1]").as.color.g, 0.5);
    cr_assert_eq(typed("color", "\"0,0,127.500000000000000000000\"").as.color.b, 0.5);
}

Test(geometry, a_point_has_as_many_numbers_as_its_hint_says)
{
    sdtf_point point = typed("geometry.vector", "[ 1 , \"Infinity\" ]").as.point;
    cr_assert(point.dimensions == 2 && point.x == 1 && point.y == INFINITY && point.z == 0);
    cr_assert_eq(typed("geometry.point", "[1,2,3,4]").as.point.w, 4);
    refuses("geometry.point3f", "[1,2]", "3 numbers for geometry.point3f, but found an array of 2");
    refuses("geometry.point", "[1,2,3,4,5]", "2 to 4");
    refuses("geometry.point2d", "[1,[2]]", "expected a number");
    refuses("geometry.point2d", "{}", "2 numbers");
}

Test(geometry, members_come_in_any_order_and_the_last_of_a_repeat_counts)
{
    static const char *const arcs[] = {
        "{\"plane\":" PLANE ",\"radius\":10,\"angle\":11}",
        " { \"plane\" : [ [ 1 , 2 , 3 ] ,\n[4,5,6],[7,8,9] ] , \"radius\" : 10 , \"angle\" : 11 } ",
        "{\"angle\":11,\"note\":[0],\"r\\u0061dius\":10,\"plane\":" PLANE "}",
        "{\"plane\":" PLANE ",\"radius\":0,\"angle\":11,\"radius\":10}",
        "{\"radius\":\"wrong\",\"plane\":" PLANE ",\"radius\":10,\"angle\":11}",
    };
    const sdtf_arc expected = {{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}, 10, 11};
    for (size_t i = 0; i < sizeof arcs / sizeof *arcs; i++) {
        sdtf_arc arc = typed("geometry.arc", arcs[i]).as.arc;
        cr_assert_arr_eq(&arc, &expected, sizeof arc, "%s", arcs[i]);
    }
    sdtf_cylinder cylinder =
        typed("geometry.cylinder",
              "{\"height\":\"NaN\",\"baseCircle\":{\"radius\":2,\"plane\":" PLANE "}}")
            .as.cylinder;
    cr_assert(isnan(cylinder.height) && cylinder.base_circle.radius == 2);
}

Test(geometry, a_misfit_says_what_was_expected)
{
    refuses("geometry.circle", "{\"plane\":" PLANE "}", "a member \"radius\"");
    refuses("geometry.circle", "{\"plane\":" PLANE ",\"rad ius\":1}", "a member \"radius\"");
    refuses("geometry.circle", "{\"plane\":7,\"radius\":1}", "expected an array");
    refuses("geometry.cylinder", "{\"baseCircle\":[],\"height\":1}", "expected an object");
    refuses("geometry.line", PLANE, "expected 2 elements, but found 3");
    refuses("geometry.line", "[[1,2,3],[4,5]]", "expected 3 elements, but found 2");
    refuses("geometry.plane", "7", "[origin, x axis, y axis]");
    refuses("geometry.polyline", "[[1,2,3],[4,5,null]]", "expected a number");
    refuses("geometry.polyline", "{}", "an array of [x, y, z]");
    refuses("geometry.matrix", "[[1,2],[3]]", "expected 2 elements, but found 1");
    refuses("geometry.matrix", "[1]", "expected an array");
    refuses("geometry.transformlist", ROWS, "expected an array");
    refuses("json", "7", "an object or an array");
}

Test(lists, know_their_size)
{
    sdtf_list list = typed("geometry.matrix", "[[1,2],[3,4],[5,6]]").as.list;
    cr_assert(list.rows == 3 && list.columns == 2);
    list = typed("geometry.transformlist", "[" ROWS "," ROWS "]").as.list;
    cr_assert(list.rows == 2 && list.columns == 16);
    list = typed("geometry.polyline", "[ ]").as.list;
    cr_assert(list.rows == 0 && sdtf_list_doubles(&list, &(double){0}, 1) == 0);
}

Test(lists, fill_a_short_array_in_pieces_spelled_numbers_too)
{
    const double expected[] = {INFINITY, 2, 3, 4, -INFINITY, INFINITY, 7, 8, -INFINITY};
    const char *json =
        "[[\"Infinity\",2,3],[4,\"-Infinity\",\"Infinit\\u0079\"],[7,8,\"-Infinity\"]]";
    for (size_t piece = 1; piece <= 10; piece++) {
        sdtf_list list = typed("geometry.polyline", json).as.list, copy = list;
        double doubles[20];
        float floats[20];
        size_t done = 0;
        for (size_t count; (count = sdtf_list_doubles(&list, doubles + done, piece)) > 0;
             done += count) {
            cr_assert_eq(count, piece < 9 - done ? piece : 9 - done);
            cr_assert_eq(sdtf_list_floats(&copy, floats + done, piece), count);
        }
        cr_assert_eq(done, 9);
        for (size_t i = 0; i < done; i++)
            cr_assert(doubles[i] == expected[i] && floats[i] == expected[i]);
    }
}

Test(items, give_preview_and_accessor_and_place_a_misfit)
{
    sdtf_asset *asset = open_json(
        "{\"typeHints\":[{\"name\":\"rhino.mesh\"},{\"name\":\"my.own\"},{\"name\":\"geometry."
        "line\"}],"
        "\"items\":[{\"typeHint\":0,\"value\":\"a "
        "cube\",\"accessor\":0},{\"typeHint\":1,\"value\":[1]},"
        "{\"typeHint\":2,\"value\":null},{\"typeHint\":2,\"value\":[[1,2,3],[4,true,6]]}],"
        "\"accessors\":[{\"bufferView\":0,\"id\":\"cube\"}],\"buffers\":[{\"byteLength\":0}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":0,\"contentType\":\"model/vnd.3dm\"}]}",
        NULL);
    sdtf_error error;
    sdtf_item items[4];
    for (sdtf_index i = 0; i < 4; i++)
        ASSERT_OK(sdtf_get_item(asset, i, &items[i], &error));
    sdtf_typed out;
    ASSERT_OK(sdtf_get_typed(asset, &items[0], &out, &error));
    cr_assert(out.has_value && out.as.json.kind == SDTF_STRING && out.view == 0);
    cr_assert(sdtf_string_equals(&out.id, "cube") &&
              sdtf_string_equals(&out.content_type, "model/vnd.3dm"));
    ASSERT_OK(sdtf_get_typed(asset, &items[1], &out, &error));
    cr_assert(out.type == SDTF_TYPE_UNKNOWN && out.as.json.kind == SDTF_ARRAY);
    ASSERT_OK(sdtf_get_typed(asset, &items[2], &out, &error));
    cr_assert(out.type == SDTF_TYPE_LINE && !out.has_value && out.view == SDTF_NONE);
    ASSERT_FAILS(sdtf_get_typed(asset, &items[3], &out, &error), SDTF_ERROR_TYPE, "a number");
    cr_assert_str_eq(error.pointer, "/items/3/value/1/1");
    sdtf_close(asset);
}

Test(typed, a_transform_has_no_fifth_row_or_column)
{
    sdtf_transform pair[2] = {0};
    sdtf_transform_set(pair, 0, 4, 1);
    sdtf_transform_set(pair, 4, 0, 1);
    cr_assert_arr_eq(pair, ((sdtf_transform[2]){0}), sizeof pair);
    cr_assert(isnan(sdtf_transform_get(pair, 0, 4)) && isnan(sdtf_transform_get(pair, 4, 0)));
}

Test(typed, a_transform_is_read_and_written_by_row_and_column)
{
    sdtf_asset *asset;
    sdtf_error error;
    sdtf_attribute list;
    sdtf_item item;
    sdtf_typed typed;
    ASSERT_OK(
        sdtf_open(sample_path("sdtf/geometry_transformlist.sdtf").text, NULL, &asset, &error));
    ASSERT_OK(sdtf_get_item(asset, 0, &item, &error));
    ASSERT_OK(sdtf_find_attribute(asset, item.attributes, "transform", &list, &error));
    ASSERT_OK(sdtf_get_typed(asset, &list.item, &typed, &error));
    double numbers[32];
    sdtf_transform read[2], lift = {0};
    cr_assert_eq(sdtf_list_doubles(&typed.as.list, numbers, COUNT(numbers)), COUNT(numbers));
    memcpy(read, numbers, sizeof read);
    /* A quarter turn that takes x to y, and a move of 10 along z. */
    cr_assert(sdtf_transform_get(&read[0], 1, 0) == 1 && sdtf_transform_get(&read[0], 0, 1) == -1);
    cr_assert(sdtf_transform_get(&read[1], 2, 3) == 10 && read[1].rows[3][2] == 10);
    for (unsigned i = 0; i <= 4; i++)
        sdtf_transform_set(&lift, i, i, 1);
    sdtf_transform_set(&lift, 2, 3, 10);
    cr_assert_arr_eq(&lift, &read[1], sizeof lift);
    cr_assert(isnan(sdtf_transform_get(&lift, 4, 0)));
    sdtf_close(asset);
}
