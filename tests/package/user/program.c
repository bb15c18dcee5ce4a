/* A user's program, in C that is also C++. It calls into each of the four headers, and prints what
 * an independent reader can confirm. */
#include <sdtf.h>
#include <sdtf_gs.h>
#include <sdtf_http.h>
#include <sdtf_write.h>

#include <stdio.h>
#include <string.h>

static sdtf_status print_views(const sdtf_asset *asset, sdtf_error *error)
{
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_VIEWS); i++) {
        sdtf_blob blob;
        sdtf_status status = sdtf_view_decode(asset, i, &blob, error);
        if (status != SDTF_OK)
            return status;
        printf("view of %zu bytes\n", blob.size);
        sdtf_blob_free(&blob);
    }
    return SDTF_OK;
}

static sdtf_status print_asset(const char *path, sdtf_error *error)
{
    sdtf_options options;
    memset(&options, 0, sizeof options);
    options.resolve = sdtf_http_resolve;
    sdtf_asset *asset;
    sdtf_status status = sdtf_open(path, &options, &asset, error);
    if (status != SDTF_OK)
        return status;
    printf("%u items\n", sdtf_count(asset, SDTF_ITEMS));
    status = print_views(asset, error);
    sdtf_close(asset);
    return status;
}

static sdtf_status print_model(const char *path, sdtf_error *error)
{
    sdtf_gs_model *model;
    sdtf_status status = sdtf_gs_open(path, NULL, &model, error);
    if (status == SDTF_OK)
        printf("%u objects\n", sdtf_gs_count(model, SDTF_GS_OBJECTS));
    sdtf_gs_close(model);
    return status;
}

static sdtf_status write_answer(const char *path, sdtf_error *error)
{
    sdtf_writer *writer;
    sdtf_status status = sdtf_writer_open(sdtf_output_path(path), NULL, &writer, error);
    if (status != SDTF_OK)
        return status;
    sdtf_writer_item(writer, sdtf_datum_double(42.5), SDTF_NONE, NULL, NULL);
    status = sdtf_writer_finish(writer, error);
    sdtf_writer_close(writer);
    return status;
}

/* usage: program ASSET MODEL OUTPUT */
int main(int argc, char **argv)
{
    sdtf_error error;
    if (argc != 4)
        return 2;
    printf("libsdtf %s\n", sdtf_version());
    if (print_asset(argv[1], &error) || print_model(argv[2], &error) ||
        write_answer(argv[3], &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    return 0;
}
