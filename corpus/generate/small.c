/* Assets that show one feature each. */
#include "corpus.h"

#include <string.h>

/* Plain, gzip and empty views; two accessors into one; a preview; a view in an attribute. */
void write_views(sdtf_writer *writer)
{
    static const char notes[] = "north: glass, glass, glass\nsouth: glass, brick, brick\n";
    sdtf_new_view text = {
        .content_type = "text/plain", .name = "notes.txt", .flags = SDTF_VIEW_GZIP};
    sdtf_index image = add_accessor(writer, add_png(writer, "icon.png", 8), NULL);
    sdtf_index view = add_view(writer, text, notes, strlen(notes));
    sdtf_index empty = add_view(writer, (sdtf_new_view){.name = "empty"}, NULL, 0);

    sdtf_new_attribute icon = {"Preview", sdtf_datum_accessor(SDTF_TYPE_IMAGE, image)};
    sdtf_datum previewed = sdtf_datum_string("south: glass");
    previewed.accessor = add_accessor(writer, view, "south");
    sdtf_index north = add_accessor(writer, view, "north");
    sdtf_index nothing = add_accessor(writer, empty, NULL);
    add_item(writer, icon.value, SDTF_NONE);
    add_item(writer, sdtf_datum_accessor(SDTF_TYPE_DATA, north), add_attributes(writer, &icon, 1));
    add_item(writer, previewed, SDTF_NONE);
    add_item(writer, sdtf_datum_accessor(SDTF_TYPE_DATA, nothing), SDTF_NONE);

    const sdtf_branch branches[] = {{.path = {1, {0}}, .items = {.first = 0, .count = 1}},
                                    {.path = {1, {1}}, .items = {.first = 1, .count = 3}}};
    sdtf_writer_tree(writer, "files", branches, COUNT(branches), SDTF_NONE, NULL, NULL);
}

/* A node below two parents and in two chunks, an item twice in a node, and an item in no tree. */
void write_shared(sdtf_writer *writer)
{
    for (int i = 1; i <= 4; i++)
        add_item(writer, sdtf_datum_integer(SDTF_TYPE_INT32, 10 * i), SDTF_NONE);
    const sdtf_new_node nodes[] = {
        {.name = "stair", .items = {(const sdtf_index[]){0, 1, 0}, 3, 0}},
        {.name = "east wing", .nodes.count = 1, .items = {.first = 2, .count = 1}},
        {.name = "west wing", .nodes.count = 1},
        {.name = NULL}};
    for (size_t i = 0; i < COUNT(nodes); i++)
        sdtf_writer_node(writer, &nodes[i], SDTF_NONE, NULL, NULL);
    const sdtf_new_node chunks[] = {{.name = "house", .nodes = {.first = 1, .count = 3}},
                                    {.name = "parts", .nodes.count = 1}};
    for (size_t i = 0; i < COUNT(chunks); i++)
        sdtf_writer_chunk(writer, &chunks[i], SDTF_NONE, NULL, NULL);
}
