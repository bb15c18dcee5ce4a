/* Writes the corpus into a folder: build/corpus/generate-corpus corpus */
#include "corpus.h"

#include <stdio.h>

static const struct {
    const char *name;
    sdtf_write_form form;
    void (*write)(sdtf_writer *writer);
} assets[] = {
    {"tower.sdtf", SDTF_WRITE_BINARY, write_tower},
    {"types.sdtf", SDTF_WRITE_BINARY, write_types},
    {"edge-values.sdtf", SDTF_WRITE_BINARY, write_edge_values},
    {"views.sdtf", SDTF_WRITE_BINARY, write_views},
    {"external.jsdtf", SDTF_WRITE_JSON, write_views},
    {"embedded.jsdtf", SDTF_WRITE_EMBEDDED, write_views},
    {"shared-nodes.sdtf", SDTF_WRITE_BINARY, write_shared},
    {"empty.sdtf", SDTF_WRITE_BINARY, NULL},
};

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: generate-corpus FOLDER\n", stderr);
        return 2;
    }
    for (size_t i = 0; i < COUNT(assets); i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s", argv[1], assets[i].name);
        sdtf_write_options options = {.form = assets[i].form};
        sdtf_writer *writer;
        sdtf_error error;
        sdtf_status status = sdtf_writer_open(sdtf_output_path(path), &options, &writer, &error);
        if (status == SDTF_OK && assets[i].write)
            assets[i].write(writer);
        if (status == SDTF_OK)
            status = sdtf_writer_finish(writer, &error);
        sdtf_writer_close(writer);
        if (status != SDTF_OK) {
            fprintf(stderr, "generate-corpus: %s: %s\n", assets[i].name, error.message);
            return 1;
        }
    }
    return 0;
}
