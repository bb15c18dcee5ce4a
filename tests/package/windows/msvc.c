/* A program for MSVC's way of calling and linking. It has no C library but three functions of the
 * UCRT, as MSVC's headers are not free. It writes an asset to a descriptor of that runtime, reads
 * it back, and exits with the value of its item. */
#include <sdtf_http.h>
#include <sdtf_write.h>

/* NOLINTBEGIN(bugprone-reserved-identifier) */
int _open(const char *path, int flags, ...);
void _exit(int status);
int _fltused; /* the linker wants it of code that has doubles */
/* NOLINTEND(bugprone-reserved-identifier) */

enum { READ_WRITE = 2, CREATE = 0x100, OWNER_MAY_WRITE = 0x180 };

void start(void)
{
    static sdtf_error error;
    static sdtf_item item;
    sdtf_writer *writer;
    sdtf_asset *asset;
    double value = 0;
    /* In text mode, which must make no difference. */
    int fd = _open("answer.sdtf", READ_WRITE | CREATE, OWNER_MAY_WRITE);
    if (sdtf_writer_open(sdtf_output_fd(fd), NULL, &writer, &error) ||
        sdtf_writer_item(writer, sdtf_datum_double(42.5), SDTF_NONE, NULL, &error) ||
        sdtf_writer_finish(writer, &error) || sdtf_open_fd(fd, NULL, &asset, &error) ||
        sdtf_get_item(asset, 0, &item, &error) || sdtf_value_double(&item.value, &value, &error))
        _exit(1);
    if (sdtf_open_fd(1000, NULL, &asset, &error) != SDTF_ERROR_IO)
        _exit(2);
    if (sdtf_http_open("no url", NULL, NULL, &asset, &error) != SDTF_ERROR_ARGUMENT)
        _exit(3);
    _exit((int)(2 * value));
}
