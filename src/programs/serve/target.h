/* From a request's target to its route and path. Nothing here touches a socket or a file. */
#ifndef SERVE_TARGET_H
#define SERVE_TARGET_H

#include "programs/serve/query.h"

/* Decodes `text` in place. Returns 0, or an HTTP status with the reason in `*problem`. */
unsigned serve_parse_target(char *text, serve_target *out, const char **problem);

/* Whether a segment of a path starts with a dot, as .git does. "." and ".." do not count. */
bool serve_is_hidden(const char *path);

#endif
