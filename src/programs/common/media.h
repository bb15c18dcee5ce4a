/* Content types and the file extensions that stand for them. */
#ifndef RENDER_MEDIA_H
#define RENDER_MEDIA_H

#include "sdtf.h"

/* The extension without a dot, such as "png"; NULL if the type is absent or says nothing. Letter
 * case and parameters do not count. */
const char *render_extension(const sdtf_string *content_type);

/* The content type for a file name's extension, in any letter case; NULL if it is unknown. */
const char *render_content_type(const char *name);

#define RENDER_3DM "model/vnd.3dm"

#endif
