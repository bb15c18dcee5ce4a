/* A buffer's URI: data URIs, and paths in a scratch folder that has a secret beside it. */
#include "fuzz/targets.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_DOTS = 12, SIZE = 6 };

static const char secret[] = "secret";
static char scratch[512];
static char folder[600];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void put_file(int parent, const char *name, const char *content)
{
    int fd = openat(parent, name, O_WRONLY | O_CREAT, 0600);
    REQUIRE(write(fd, content, SIZE) == SIZE);
    close(fd);
}

/* The asset's folder lies deeper than MOST_DOTS dots and one link can climb. */
static void make_scratch(void)
{
    const char *temporary = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/sdtf-uri-XXXXXX", temporary ? temporary : "/tmp");
    REQUIRE(mkdtemp(scratch));
    atexit(remove_scratch);
    int size = snprintf(folder, sizeof folder, "%s", scratch);
    for (int i = 0; i < MOST_DOTS / 2 + 2; i++) {
        size += snprintf(folder + size, sizeof folder - (size_t)size, "/d");
        REQUIRE(mkdir(folder, 0700) == 0);
    }
    int fd = open(folder, O_RDONLY | O_DIRECTORY);
    REQUIRE(mkdirat(fd, "sub", 0700) == 0 && mkdirat(fd, "../dd", 0700) == 0);
    put_file(fd, "a.bin", "inside");
    put_file(fd, "sub/a b.bin", "inside");
    put_file(fd, "../a.bin", secret);
    put_file(fd, "../dd/a.bin", secret);
    REQUIRE(symlinkat("..", fd, "up") == 0 && symlinkat("../a.bin", fd, "out") == 0);
    REQUIRE(symlinkat("a.bin", fd, "in") == 0 && symlinkat("loop", fd, "loop") == 0);
    REQUIRE(mkfifoat(fd, "pipe", 0600) == 0);
    close(fd);
}

/* Hands a URI on to the folder only if it would stay in the scratch folder with no guard at all. */
static sdtf_status confine(void *user, const char *uri, sdtf_source **out, sdtf_error *error)
{
    (void)user, (void)out;
    const char *path = strncasecmp(uri, "file:", 5) == 0 ? uri + 5 : uri;
    size_t dots = 0;
    for (const char *at = path; *at; at++)
        dots += *at == '.' || strncasecmp(at, "%2e", 3) == 0;
    if (dots > MOST_DOTS || *path == '/' || *path == '\\' || strncasecmp(path, "%2f", 3) == 0 ||
        strncasecmp(path, "%5c", 3) == 0)
        return sdtf_set_error(error, SDTF_ERROR_DENIED, "it could leave the scratch folder");
    return SDTF_OK;
}

/* The input is the text between the quotes, so it can hold escapes. */
static collected asset_naming(sdtf_bytes uri)
{
    static const char before[] = "{\"bufferViews\":[{\"buffer\":0,\"byteOffset\":0,\"byteLength\":6"
                                 "}],\"buffers\":[{\"byteLength\":6,\"uri\":\"";
    collected text = {0};
    collect(&text, before, sizeof before - 1, NULL);
    collect(&text, uri.data, uri.size, NULL);
    collect(&text, "\"}]}", 4, NULL);
    return text;
}

void exercise_uri(trial *run, sdtf_bytes input)
{
    if (!*folder)
        make_scratch();
    sdtf_options options = run->options;
    options.folder = folder;
    options.resolve = confine;
    options.flags = input.size % 2 ? SDTF_NO_MAP : 0;
    collected text = asset_naming(input);
    int free_fd = dup(STDERR_FILENO);
    close(free_fd);
    sdtf_asset *asset;
    sdtf_bytes bytes;
    if (passed(run, sdtf_open_memory(text.data, text.size, &options, &asset, &run->error)) &&
        passed(run, sdtf_view_bytes(asset, 0, &bytes, &run->error))) {
        see_bytes(run, bytes.data, bytes.size);
        sdtf_location location;
        REQUIRE(sdtf_view_location(asset, 0, &location, NULL) == SDTF_OK);
        REQUIRE(location.fd < 0 || !same_bytes(bytes, (sdtf_bytes){(const uint8_t *)secret, SIZE}));
    }
    sdtf_close(asset);
    REQUIRE(fcntl(free_fd, F_GETFD) < 0);
    free(text.data);
}
