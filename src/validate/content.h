/* Validation for callers that read the views themselves. */
#ifndef SDTF_VALIDATE_CONTENT_H
#define SDTF_VALIDATE_CONTENT_H

#include "sdtf.h"

/* sdtf_validate as under SDTF_VALIDATE_CONTENT_ONLY, whatever the asset's options. */
sdtf_status sdtf_validate_content(const sdtf_asset *asset, sdtf_finding_fn callback, void *user,
                                  sdtf_report *report, sdtf_error *error);

#endif
