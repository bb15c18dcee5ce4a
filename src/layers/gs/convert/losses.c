/* What a conversion counts: what it leaves out or changes, and its work. */
#include "layers/gs/convert/converter.h"

static const struct {
    const char *verb, *one, *many, *rest;
} phrases[GS_LOSSES] = {
    [GS_LOST_SYMBOL] = {"left out", "item", "items", " that gs-JSON has no object for"},
    [GS_LOST_SOLID] = {"gave wires to", "solid", "solids",
                       ", at cracks in the stored mesh; remeshing closes them"},
    [GS_LOST_LOOKS] = {"left out the look of", "shape", "shapes", ""},
    [GS_LOST_VIEW] = {"left out", "attribute value", "attribute values", " in a buffer view"},
    [GS_LOST_NUMBER] = {"left out", "attribute value", "attribute values", " of NaN or infinity"},
    [GS_LOST_TYPE] = {"wrote", "attribute", "attributes",
                      " as text, for values of several types or of one that gs-JSON lacks"},
    [GS_LOST_POINT] = {"added", "point", "points", " for objects that no longer lie at their own"},
    [GS_LOST_PLACE] = {"gave new numbers to", "item", "items",
                       " that the model's gs: attributes no longer fit"},
    [GS_LOST_PART] = {"left out", "value or member", "values or members",
                      " for parts that do not exist"},
    [GS_LOST_HOLES] = {"cut", "face", "faces", " with holes into triangles"},
    [GS_LOST_POINT_SET] = {"dissolved", "point set", "point sets",
                           ", with any transform applied to the points"},
    [GS_LOST_PARENT] = {"left out", "further parent", "further parents", " of a group"},
    [GS_LOST_FIELD] = {"left out", "unknown property", "unknown properties",
                       " with a name that the layout uses"},
};

void sdtf_gs_lose(gs_converter *c, gs_loss loss, const sdtf_string *name)
{
    c->losses[loss].count++;
    if (name)
        sdtf_names_add(&c->losses[loss].names, name);
}

void sdtf_gs_tell_losses(const gs_converter *c)
{
    for (int loss = 0; loss < GS_LOSSES; loss++) {
        uint64_t count = c->losses[loss].count;
        const char *names = c->losses[loss].names.text;
        if (count > 0)
            sdtf_tell(c->e->note, c->e->note_user, "%s %s %s%s%s%s", phrases[loss].verb,
                      sdtf_grouped(count).text, count == 1 ? phrases[loss].one : phrases[loss].many,
                      phrases[loss].rest, *names ? ": " : "", names);
    }
}

bool sdtf_gs_effort(gs_converter *c, uint64_t steps, uint64_t times)
{
    if (!sdtf_reading_spend(&c->reading, steps, times))
        sdtf_task_adopt(c->task, c->reading.task.status, &c->reading.task.error);
    return gs_ok(c->e);
}

bool sdtf_gs_reach(gs_converter *c, sdtf_gs_level level, uint64_t count)
{
    uint32_t slots = gs_id_count(c->e, level);
    return sdtf_gs_effort(c, GS_STEPS_A_CELL, count > slots ? count - slots : 0) &&
           sdtf_gs_make_slots(c->e, level, count);
}
