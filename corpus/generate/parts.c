#include "corpus.h"

sdtf_index add_item(sdtf_writer *writer, sdtf_datum value, sdtf_index attributes)
{
    sdtf_index item;
    sdtf_writer_item(writer, value, attributes, &item, NULL);
    return item;
}

sdtf_index add_attributes(sdtf_writer *writer, const sdtf_new_attribute *list, size_t count)
{
    sdtf_index attributes;
    sdtf_writer_attributes(writer, list, count, &attributes, NULL);
    return attributes;
}

sdtf_index add_accessor(sdtf_writer *writer, sdtf_index view, const char *id)
{
    sdtf_index accessor;
    sdtf_writer_accessor(writer, view, id, &accessor, NULL);
    return accessor;
}

sdtf_index add_view(sdtf_writer *writer, sdtf_new_view view, const void *data, size_t size)
{
    sdtf_index index;
    sdtf_writer_view(writer, &view, data, size, &index, NULL);
    return index;
}
