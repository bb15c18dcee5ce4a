/* numbers DOUBLES OUT: writes a file of raw doubles as a tree, and prints how long that took. */
#include "sdtf_write.h"

#include "../clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { BRANCH_SIZE = 1000 };

static double *load(const char *path, size_t *count)
{
    struct stat about;
    FILE *file = stat(path, &about) == 0 ? fopen(path, "rb") : NULL;
    if (!file)
        return NULL;
    double *values = malloc((size_t)about.st_size + 1);
    if (values)
        *count = fread(values, sizeof *values, (size_t)about.st_size / sizeof *values, file);
    fclose(file);
    return values;
}

static sdtf_status write_tree(const double *values, size_t count, const char *path,
                              sdtf_error *error)
{
    size_t branch_count = (count + BRANCH_SIZE - 1) / BRANCH_SIZE;
    sdtf_branch *branches = calloc(branch_count + 1, sizeof *branches);
    if (!branches)
        return sdtf_set_error(error, SDTF_ERROR_MEMORY, "out of memory");
    sdtf_writer *writer;
    sdtf_status status = sdtf_writer_open(sdtf_output_path(path), NULL, &writer, error);
    if (status == SDTF_OK) {
        for (size_t i = 0; i < count; i++) {
            sdtf_writer_item(writer, sdtf_datum_double(values[i]), SDTF_NONE, NULL, NULL);
            branches[i / BRANCH_SIZE].items.count++;
        }
        for (size_t i = 0; i < branch_count; i++) {
            branches[i].path = (sdtf_path){2, {0, (int32_t)i}};
            branches[i].items.first = (sdtf_index)(i * BRANCH_SIZE);
        }
        sdtf_writer_tree(writer, "numbers", branches, branch_count, SDTF_NONE, NULL, NULL);
        status = sdtf_writer_finish(writer, error);
    }
    sdtf_writer_close(writer);
    free(branches);
    return status;
}

int main(int argc, char **argv)
{
    size_t count = 0;
    double *values = argc == 3 ? load(argv[1], &count) : NULL;
    if (!values) {
        fputs("usage: numbers DOUBLES OUT\n", stderr);
        return 2;
    }
    sdtf_error error;
    double start = milliseconds();
    sdtf_status status = write_tree(values, count, argv[2], &error);
    if (status == SDTF_OK)
        printf("{\"ms\": %f}\n", milliseconds() - start);
    else
        fprintf(stderr, "numbers: %s\n", error.message);
    free(values);
    return status != SDTF_OK;
}
