/* A tower that twists as it rises, laid out as the Grasshopper plug-in would write it. */
#include "corpus.h"

#include <math.h>
#include <stdio.h>

enum { FLOORS = 20, ZONES = 4, ZONE_FLOORS = FLOORS / ZONES, CORNERS = 16, COLUMNS = 8 };

static const double storey = 4.5;

/* To hundredths, which keeps the file small and the last bits of sin and cos out of it. */
static double tidy(double value)
{
    return round(value * 100) / 100 + 0.0;
}

/* A square with rounded corners, turned and scaled by its height. */
static sdtf_xyz corner(int floor, int index)
{
    double height = (double)floor / (FLOORS - 1), angle = 2 * M_PI * (index % CORNERS) / CORNERS;
    double size = 15 + 3 * sin(M_PI * height) - 5 * height;
    double radius = size / pow(pow(cos(angle), 4) + pow(sin(angle), 4), 0.25);
    angle += height * M_PI / 2;
    return (sdtf_xyz){tidy(radius * cos(angle)), tidy(radius * sin(angle)), floor * storey};
}

static double area(int floor)
{
    double twice = 0;
    for (int i = 0; i < CORNERS; i++) {
        sdtf_xyz a = corner(floor, i), b = corner(floor, i + 1);
        twice += a.x * b.y - a.y * b.x;
    }
    return round(twice * 2) / 4;
}

static sdtf_plane level(double z)
{
    return (sdtf_plane){{0, 0, z}, {1, 0, 0}, {0, 1, 0}};
}

/* Puts the items that end with `last` in a chunk, named as the plug-in names one. */
static void add_tree(sdtf_writer *writer, const char *name, const char *type, sdtf_index last,
                     uint32_t branch_count, uint32_t branch_size)
{
    char id[48], quoted[52];
    unsigned mixed = (last + 1) * 2654435761U;
    snprintf(id, sizeof id, "%08x-7c1e-4b5a-9d3f-%012x", mixed, last);
    int size = snprintf(quoted, sizeof quoted, "\"%s\"", id);
    const sdtf_new_attribute about[] = {{"Id", sdtf_datum_raw("guid", quoted, (size_t)size)},
                                        {"Name", sdtf_datum_string(name)},
                                        {"Type", sdtf_datum_string(type)}};
    sdtf_branch branches[FLOORS] = {0};
    for (uint32_t i = 0; i < branch_count; i++) {
        branches[i].path = (sdtf_path){branch_count > 1 ? 2 : 1, {0, (int32_t)i}};
        branches[i].items.first = last + 1 - (branch_count - i) * branch_size;
        branches[i].items.count = branch_size;
    }
    sdtf_writer_tree(writer, id, branches, branch_count,
                     add_attributes(writer, about, COUNT(about)), NULL, NULL);
}

static void add_floors(sdtf_writer *writer)
{
    sdtf_index last = 0;
    for (int floor = 0; floor < FLOORS; floor++) {
        sdtf_xyz outline[CORNERS + 1];
        for (int i = 0; i <= CORNERS; i++)
            outline[i] = corner(floor, i);
        char name[32];
        snprintf(name, sizeof name, "Floor %d", floor);
        double up = (double)floor / (FLOORS - 1);
        sdtf_color color = {tidy(0.15 + 0.8 * up), tidy(0.45 + 0.1 * up), tidy(0.8 - 0.6 * up), 1};
        const sdtf_new_attribute about[] = {{"Name", sdtf_datum_string(name)},
                                            {"Layer", sdtf_datum_string("Slabs")},
                                            {"Floor", sdtf_datum_integer(SDTF_TYPE_INT32, floor)},
                                            {"Area", sdtf_datum_double(area(floor))},
                                            {"Color", sdtf_datum_color(&color)}};
        last = add_item(writer, sdtf_datum_polyline(outline, COUNT(outline)),
                        add_attributes(writer, about, COUNT(about)));
    }
    add_tree(writer, "Floors", "Curve", last, ZONES, ZONE_FLOORS);
}

static void add_columns(sdtf_writer *writer)
{
    sdtf_index last = 0;
    for (int floor = 0; floor < FLOORS - 1; floor++) {
        const sdtf_new_attribute about[] = {{"Layer", sdtf_datum_string("Columns")},
                                            {"Floor", sdtf_datum_integer(SDTF_TYPE_INT32, floor)}};
        sdtf_index shared = add_attributes(writer, about, COUNT(about));
        for (int i = 0; i < CORNERS; i += CORNERS / COLUMNS) {
            sdtf_line column = {corner(floor, i), corner(floor + 1, i)};
            last = add_item(writer, sdtf_datum_line(&column), shared);
        }
    }
    add_tree(writer, "Columns", "Line", last, FLOORS - 1, COLUMNS);
}

static sdtf_index add_part(sdtf_writer *writer, sdtf_datum shape, const char *name,
                           const char *layer, int floor)
{
    const sdtf_new_attribute about[] = {{"Name", sdtf_datum_string(name)},
                                        {"Layer", sdtf_datum_string(layer)},
                                        {"Floor", sdtf_datum_integer(SDTF_TYPE_INT32, floor)}};
    return add_item(writer, shape, add_attributes(writer, about, COUNT(about)));
}

static void add_core(sdtf_writer *writer)
{
    static const char *const names[ZONES] = {"Low core", "Middle core", "High core", "Top core"};
    sdtf_box podium = {level(0), {{-24, 24}, {-20, 20}, {-1.5, 0}}};
    sdtf_index last = add_part(writer, sdtf_datum_box(&podium), "Podium", "Site", 0);
    for (int zone = 0; zone < ZONES; zone++) {
        double half = 5 - 0.5 * zone;
        int floor = zone * ZONE_FLOORS;
        sdtf_box core = {level(floor * storey),
                         {{-half, half}, {-half, half}, {0, ZONE_FLOORS * storey}}};
        last = add_part(writer, sdtf_datum_box(&core), names[zone], "Walls", floor);
    }
    add_tree(writer, "Core", "Box", last, 1, ZONES + 1);
}

static void add_roof(sdtf_writer *writer)
{
    double top = FLOORS * storey;
    sdtf_circle ring = {level(top), 7};
    sdtf_cylinder mast = {{level(top), 0.4}, 12};
    sdtf_sphere beacon = {{0, 0, top + 12}, 1};
    add_part(writer, sdtf_datum_circle(&ring), "Crown", "Roof", FLOORS);
    add_part(writer, sdtf_datum_cylinder(&mast), "Mast", "Roof", FLOORS);
    sdtf_index last = add_part(writer, sdtf_datum_sphere(&beacon), "Beacon", "Roof", FLOORS);
    add_tree(writer, "Roof", "Geometry", last, 1, 3);
}

static void add_figures(sdtf_writer *writer)
{
    char table[1024];
    int size = snprintf(table, sizeof table, "floor,level,area\n");
    sdtf_index last = 0;
    for (int floor = 0; floor < FLOORS; floor++) {
        last = add_item(writer, sdtf_datum_double(area(floor)), SDTF_NONE);
        size += snprintf(table + size, sizeof table - (size_t)size, "%d,%.1f,%.2f\n", floor,
                         floor * storey, area(floor));
    }
    add_tree(writer, "Areas", "Number", last, ZONES, ZONE_FLOORS);

    last = add_item(writer, sdtf_datum_color(&(sdtf_color){0.2, 0.6, 0.8, 1}), SDTF_NONE);
    add_tree(writer, "Glass", "Colour", last, 1, 1);

    sdtf_index plan = add_accessor(writer, add_png(writer, "plan.png", 64), NULL);
    last = add_item(writer, sdtf_datum_accessor(SDTF_TYPE_IMAGE, plan), SDTF_NONE);
    add_tree(writer, "Plan", "GrasshopperBitmap", last, 1, 1);

    sdtf_new_view csv = {
        .content_type = "text/csv", .name = "schedule.csv", .flags = SDTF_VIEW_GZIP};
    sdtf_index schedule = add_accessor(writer, add_view(writer, csv, table, (size_t)size), NULL);
    last = add_item(writer, sdtf_datum_accessor(SDTF_TYPE_DATA, schedule), SDTF_NONE);
    add_tree(writer, "Schedule", "Data", last, 1, 1);
}

void write_tower(sdtf_writer *writer)
{
    add_floors(writer);
    add_columns(writer);
    add_core(writer);
    add_roof(writer);
    add_figures(writer);
}
