/* The names of the type hints. What their values look like is in values/shapes.c. */
#include "sdtf.h"

#include <string.h>

static const char names[][24] = {
    [SDTF_TYPE_BOOLEAN] = "boolean",
    [SDTF_TYPE_CHAR] = "char",
    [SDTF_TYPE_COLOR] = "color",
    [SDTF_TYPE_DATA] = "data",
    [SDTF_TYPE_DECIMAL] = "decimal",
    [SDTF_TYPE_DOUBLE] = "double",
    [SDTF_TYPE_GUID] = "guid",
    [SDTF_TYPE_IMAGE] = "image",
    [SDTF_TYPE_INT8] = "int8",
    [SDTF_TYPE_INT16] = "int16",
    [SDTF_TYPE_INT32] = "int32",
    [SDTF_TYPE_INT64] = "int64",
    [SDTF_TYPE_JSON] = "json",
    [SDTF_TYPE_SINGLE] = "single",
    [SDTF_TYPE_STRING] = "string",
    [SDTF_TYPE_UINT8] = "uint8",
    [SDTF_TYPE_UINT16] = "uint16",
    [SDTF_TYPE_UINT32] = "uint32",
    [SDTF_TYPE_UINT64] = "uint64",
    [SDTF_TYPE_ARC] = "geometry.arc",
    [SDTF_TYPE_BOUNDING_BOX] = "geometry.boundingbox",
    [SDTF_TYPE_BOX] = "geometry.box",
    [SDTF_TYPE_CIRCLE] = "geometry.circle",
    [SDTF_TYPE_COMPLEX] = "geometry.complex",
    [SDTF_TYPE_CONE] = "geometry.cone",
    [SDTF_TYPE_CYLINDER] = "geometry.cylinder",
    [SDTF_TYPE_ELLIPSE] = "geometry.ellipse",
    [SDTF_TYPE_INTERVAL] = "geometry.interval",
    [SDTF_TYPE_INTERVAL2] = "geometry.interval2",
    [SDTF_TYPE_LINE] = "geometry.line",
    [SDTF_TYPE_MATRIX] = "geometry.matrix",
    [SDTF_TYPE_PLANE] = "geometry.plane",
    [SDTF_TYPE_POINT] = "geometry.point",
    [SDTF_TYPE_POINT2D] = "geometry.point2d",
    [SDTF_TYPE_POINT2F] = "geometry.point2f",
    [SDTF_TYPE_POINT3D] = "geometry.point3d",
    [SDTF_TYPE_POINT3F] = "geometry.point3f",
    [SDTF_TYPE_POINT4D] = "geometry.point4d",
    [SDTF_TYPE_POLYLINE] = "geometry.polyline",
    [SDTF_TYPE_RAY] = "geometry.ray",
    [SDTF_TYPE_RECTANGLE] = "geometry.rectangle",
    [SDTF_TYPE_SPHERE] = "geometry.sphere",
    [SDTF_TYPE_TORUS] = "geometry.torus",
    [SDTF_TYPE_TRANSFORM] = "geometry.transform",
    [SDTF_TYPE_TRANSFORM_LIST] = "geometry.transformlist",
    [SDTF_TYPE_VECTOR] = "geometry.vector",
    [SDTF_TYPE_VECTOR2D] = "geometry.vector2d",
    [SDTF_TYPE_VECTOR2F] = "geometry.vector2f",
    [SDTF_TYPE_VECTOR3D] = "geometry.vector3d",
    [SDTF_TYPE_VECTOR3F] = "geometry.vector3f",
    [SDTF_TYPE_VECTOR4D] = "geometry.vector4d",
    [SDTF_TYPE_GRASSHOPPER_PATH] = "grasshopper.path",
    [SDTF_TYPE_RHINO_ARC_CURVE] = "rhino.arccurve",
    [SDTF_TYPE_RHINO_BREP] = "rhino.brep",
    [SDTF_TYPE_RHINO_CURVE] = "rhino.curve",
    [SDTF_TYPE_RHINO_EXTRUSION] = "rhino.extrusion",
    [SDTF_TYPE_RHINO_LINE_CURVE] = "rhino.linecurve",
    [SDTF_TYPE_RHINO_MESH] = "rhino.mesh",
    [SDTF_TYPE_RHINO_NURBS_CURVE] = "rhino.nurbscurve",
    [SDTF_TYPE_RHINO_NURBS_SURFACE] = "rhino.nurbssurface",
    [SDTF_TYPE_RHINO_PLANE_SURFACE] = "rhino.planesurface",
    [SDTF_TYPE_RHINO_POINT] = "rhino.point",
    [SDTF_TYPE_RHINO_POLY_CURVE] = "rhino.polycurve",
    [SDTF_TYPE_RHINO_POLYLINE_CURVE] = "rhino.polylinecurve",
    [SDTF_TYPE_RHINO_REV_SURFACE] = "rhino.revsurface",
    [SDTF_TYPE_RHINO_SUBD] = "rhino.subd",
    [SDTF_TYPE_RHINO_SURFACE] = "rhino.surface",
};

enum { TYPE_COUNT = sizeof names / sizeof *names };

const char *sdtf_type_name(sdtf_type type)
{
    return (size_t)type < TYPE_COUNT && *names[type] ? names[type] : NULL;
}

sdtf_type sdtf_type_from_name(const char *name)
{
    if (!name)
        return SDTF_TYPE_NONE;
    /* Names differ most in their last letter. */
    size_t last = strlen(name) - 1;
    for (int type = SDTF_TYPE_UNKNOWN + 1; last < sizeof *names && type < TYPE_COUNT; type++)
        if (names[type][last] == name[last] && strcmp(name, names[type]) == 0)
            return (sdtf_type)type;
    return SDTF_TYPE_UNKNOWN;
}
