// occt_fuse SURFACES
// Sews each body into a solid and fuses them. Prints the seconds of the fusing alone, and the volume of the result.
#include "plain.h"

#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BSplCLib.hxx>
#include <GProp_GProps.hxx>
#include <Geom_BSplineSurface.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <map>

struct Basis {
    TColStd_Array1OfReal knots;
    TColStd_Array1OfInteger repeats;

    Basis(const plain_surface &given, int axis) {
        TColStd_Array1OfReal all(given.knots[axis][0], 1, given.counts[axis] + given.degrees[axis] + 1);
        knots.Resize(1, BSplCLib::KnotsLength(all), false);
        repeats.Resize(1, knots.Length(), false);
        BSplCLib::Knots(all, knots, repeats);
    }
};

static TopoDS_Face face_of(const plain_surface &given) {
    TColgp_Array2OfPnt points(1, given.counts[0], 1, given.counts[1]);
    TColStd_Array2OfReal weights(1, given.counts[0], 1, given.counts[1]);
    for (int i = 0; i < given.counts[0] * given.counts[1]; i++) {
        int u = i % given.counts[0] + 1, v = i / given.counts[0] + 1;
        points(u, v) = gp_Pnt(given.points[i][0], given.points[i][1], given.points[i][2]);
        weights(u, v) = given.weights[i];
    }
    Basis u(given, 0), v(given, 1);
    Handle(Geom_Surface) surface = new Geom_BSplineSurface(points, weights, u.knots, v.knots, u.repeats, v.repeats,
                                                           given.degrees[0], given.degrees[1]);
    return BRepBuilderAPI_MakeFace(surface, Precision::Confusion());
}

static TopoDS_Solid solid_of(BRepBuilderAPI_Sewing &sewing) {
    sewing.Perform();
    TopExp_Explorer shells(sewing.SewedShape(), TopAbs_SHELL);
    if (shells.More()) return ShapeFix_Solid().SolidFromShell(TopoDS::Shell(shells.Current()));
    TopoDS_Shell shell;
    BRep_Builder builder;
    builder.MakeShell(shell);
    builder.Add(shell, sewing.SewedShape());
    return ShapeFix_Solid().SolidFromShell(shell);
}

int main(int argc, char **argv) {
    static plain_surface given;
    std::map<int, BRepBuilderAPI_Sewing> bodies;
    for (FILE *file = argc == 2 ? fopen(argv[1], "r") : nullptr; read_surface(file, &given);)
        bodies[given.body].Add(face_of(given));
    TopTools_ListOfShape first, others;
    for (auto &[number, sewing] : bodies) (number ? others : first).Append(solid_of(sewing));

    double start = now();
    BRepAlgoAPI_Fuse fuse;
    fuse.SetArguments(first);
    fuse.SetTools(others);
    fuse.Build();
    double seconds = now() - start;

    if (fuse.HasErrors()) return 1;
    GProp_GProps measures;
    BRepGProp::VolumeProperties(fuse.Shape(), measures, 1e-7);
    std::printf("%.6f %.9f\n", seconds, measures.Mass());
    return 0;
}
