/* The exercises. Each puts any bytes through one part of the library and checks its promises. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "fuzz/trial.h"
#include "sdtf_arrow.h"
#include "sdtf_geometry.h"
#include "sdtf_gs.h"

/* The fuzz targets, one a file in targets/. */
void exercise_container(trial *run, sdtf_bytes input);
void exercise_values(trial *run, sdtf_bytes input);
void exercise_stream(trial *run, sdtf_bytes input);
void exercise_convert(trial *run, sdtf_bytes input);
void exercise_geometry(trial *run, sdtf_bytes input);
void exercise_rhino(trial *run, sdtf_bytes input);
void exercise_mesher(trial *run, sdtf_bytes input);
void exercise_gs(trial *run, sdtf_bytes input);
void exercise_gs_edit(trial *run, sdtf_bytes input);
void exercise_import(trial *run, sdtf_bytes input);
void exercise_paths(trial *run, sdtf_bytes input);
void exercise_uri(trial *run, sdtf_bytes input);
void exercise_request(trial *run, sdtf_bytes input);

/* Their parts, for an asset that is open. */
void read_records(trial *run, const sdtf_asset *asset);
void read_views(trial *run, const sdtf_asset *asset);
void read_typed(trial *run, const sdtf_asset *asset);
void run_queries(trial *run, const sdtf_asset *asset);
void read_geometry(trial *run, const sdtf_asset *asset);
void read_gs_model(trial *run, const sdtf_gs_model *model);

/* Returns how many objects the model has, or SDTF_NONE. */
sdtf_index write_as_gs(trial *run, sdtf_geometry *geometry, const sdtf_filter *filter);

/* Streams a table: of all columns, or of two if Area's type is set. Returns its rows; UINT64_MAX if
 * it does not open. */
uint64_t read_table(trial *run, const sdtf_asset *asset, const sdtf_filter *filter,
                    sdtf_column_type of_area, uint32_t batch_rows);

/* Opens through range callbacks, or gives NULL. `*input` must outlive the asset. */
sdtf_asset *open_by_ranges(trial *run, sdtf_bytes *input);

/* An asset whose one item is the whole of a 3dm file, or NULL. Close it before the next call. */
sdtf_asset *open_3dm(trial *run, sdtf_bytes file);

/* Gives a 3dm file's chunks the right CRCs. Returns that of the bytes that are in no chunk. */
uint32_t mend_3dm(uint8_t *at, const uint8_t *end);

/* An sdtf_shapes_fn; `run` is the trial. */
sdtf_status see_shapes(void *run, const sdtf_shapes *shapes, sdtf_error *error);

/* Goes through a value to any depth. */
void see_value(trial *run, const sdtf_value *value);

/* An sdtf_finding_fn; `user` is the trial. */
void see_finding(void *user, const sdtf_finding *finding);

/* Whether validation ran and found no error. */
bool validates(trial *run, sdtf_bytes input);

#endif
