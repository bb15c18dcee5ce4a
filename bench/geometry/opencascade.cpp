// The same solids, built from their list as OpenCASCADE's own exact shapes. Only BRepMesh is timed:
// not building them, and neither normals nor taking the triangles out.
#include "../clock.h"
#include "solids.h"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Circ.hxx>

#include <cstdlib>

static TopoDS_Shape plate(double r, double h)
{
    BRepBuilderAPI_MakePolygon square({-r, -r, 0}, {r, -r, 0}, {r, r, 0}, gp_Pnt(-r, r, 0), true);
    BRepBuilderAPI_MakeFace face(square.Wire(), true);
    face.Add(
        BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({}, {0, 0, -1}), r / 2))));
    return BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, h)).Shape();
}

static TopoDS_Shape build(const solid &own)
{
    double r = own.r, h = own.h;
    switch (static_cast<int>(own.kind)) {
    case BOX:
        return BRepPrimAPI_MakeBox(gp_Pnt(-r, -r, 0), 2 * r, 2 * r, h).Shape();
    case CYLINDER:
        return BRepPrimAPI_MakeCylinder(r, h).Shape();
    case SPHERE:
        return BRepPrimAPI_MakeSphere(r).Shape();
    case CONE:
        return BRepPrimAPI_MakeCone(r, 0, h).Shape();
    default:
        return plate(r, h);
    }
}

// False if a face has no mesh. The shapes stay where they were built.
static bool measure(errors *sum, solid own, const TopoDS_Shape &shape)
{
    own = {own.kind, own.r, own.h, {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location place;
        const auto &mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), place);
        if (mesh.IsNull())
            return false;
        for (int i = 1; i <= mesh->NbTriangles(); i++) {
            gp_XYZ at[3];
            for (int k = 0; k < 3; k++)
                at[k] = mesh->Node(mesh->Triangle(i).Value(k + 1)).Transformed(place).XYZ();
            measure_triangle(sum, &own, at[0].GetData(), at[1].GetData(), at[2].GetData());
        }
    }
    return true;
}

int main(int argc, char **argv)
{
    FILE *list = argc == 4 ? fopen(argv[3], "rb") : nullptr;
    if (!list) {
        fprintf(stderr, "usage: opencascade watson|delabella DEFLECTION LIST\n");
        return 2;
    }
    IMeshTools_Parameters settings;
    settings.MeshAlgo =
        *argv[1] == 'w' ? IMeshTools_MeshAlgoType_Watson : IMeshTools_MeshAlgoType_Delabella;
    settings.Deflection = settings.DeflectionInterior = strtod(argv[2], nullptr);
    settings.Angle = settings.AngleInterior = M_PI / 2;
    errors sum = {};
    size_t solids = 0;
    double spent = 0;
    for (solid own; read_solid(list, &own);) {
        TopoDS_Shape shape = build(own);
        double started = milliseconds();
        const BRepMesh_IncrementalMesh mesher(shape, settings);
        spent += milliseconds() - started;
        solids += measure(&sum, own, shape);
    }
    fclose(list);
    report(spent, solids, &sum);
    return 0;
}
