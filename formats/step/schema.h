// The STEP entity types that the reader understands.
#ifndef CB_STEP_SCHEMA_H
#define CB_STEP_SCHEMA_H

#include <stdbool.h>

// Each type, the one whose attributes come before its own, and the number of its own.
#define CB_STEP_TYPES(X)                                                                   \
    X(REPRESENTATION_ITEM, UNKNOWN, 1)                                                     \
    X(POINT, REPRESENTATION_ITEM, 0)                                                       \
    X(CARTESIAN_POINT, POINT, 1)                                                           \
    X(POINT_ON_CURVE, POINT, 2)                                                            \
    X(POINT_ON_SURFACE, POINT, 3)                                                          \
    X(POINT_REPLICA, POINT, 2)                                                             \
    X(DIRECTION, REPRESENTATION_ITEM, 1)                                                   \
    X(VECTOR, REPRESENTATION_ITEM, 2)                                                      \
    X(PLACEMENT, REPRESENTATION_ITEM, 1)                                                   \
    X(AXIS1_PLACEMENT, PLACEMENT, 1)                                                       \
    X(AXIS2_PLACEMENT_2D, PLACEMENT, 1)                                                    \
    X(AXIS2_PLACEMENT_3D, PLACEMENT, 2)                                                    \
    X(FUNCTIONALLY_DEFINED_TRANSFORMATION, REPRESENTATION_ITEM, 2)                         \
    X(CARTESIAN_TRANSFORMATION_OPERATOR, FUNCTIONALLY_DEFINED_TRANSFORMATION, 4)           \
    X(CARTESIAN_TRANSFORMATION_OPERATOR_2D, CARTESIAN_TRANSFORMATION_OPERATOR, 0)          \
    X(CARTESIAN_TRANSFORMATION_OPERATOR_3D, CARTESIAN_TRANSFORMATION_OPERATOR, 1)          \
    X(CURVE, REPRESENTATION_ITEM, 0)                                                       \
    X(LINE, CURVE, 2)                                                                      \
    X(CONIC, CURVE, 1)                                                                     \
    X(CIRCLE, CONIC, 1)                                                                    \
    X(ELLIPSE, CONIC, 2)                                                                   \
    X(PARABOLA, CONIC, 1)                                                                  \
    X(HYPERBOLA, CONIC, 2)                                                                 \
    X(POLYLINE, CURVE, 1)                                                                  \
    X(B_SPLINE_CURVE, CURVE, 5)                                                            \
    X(B_SPLINE_CURVE_WITH_KNOTS, B_SPLINE_CURVE, 3)                                        \
    X(UNIFORM_CURVE, B_SPLINE_CURVE, 0)                                                    \
    X(QUASI_UNIFORM_CURVE, B_SPLINE_CURVE, 0)                                              \
    X(BEZIER_CURVE, B_SPLINE_CURVE, 0)                                                     \
    X(TRIMMED_CURVE, CURVE, 5)                                                             \
    X(COMPOSITE_CURVE, CURVE, 2)                                                           \
    X(COMPOSITE_CURVE_ON_SURFACE, COMPOSITE_CURVE, 0)                                      \
    X(BOUNDARY_CURVE, COMPOSITE_CURVE_ON_SURFACE, 0)                                       \
    X(OUTER_BOUNDARY_CURVE, BOUNDARY_CURVE, 0)                                             \
    X(COMPOSITE_CURVE_SEGMENT, UNKNOWN, 3)                                                 \
    X(REPARAMETRISED_COMPOSITE_CURVE_SEGMENT, COMPOSITE_CURVE_SEGMENT, 1)                  \
    X(OFFSET_CURVE_2D, CURVE, 3)                                                           \
    X(OFFSET_CURVE_3D, CURVE, 4)                                                           \
    X(CURVE_REPLICA, CURVE, 2)                                                             \
    X(SURFACE_CURVE, CURVE, 3)                                                             \
    X(SEAM_CURVE, SURFACE_CURVE, 0)                                                        \
    X(INTERSECTION_CURVE, SURFACE_CURVE, 0)                                                \
    X(BOUNDED_SURFACE_CURVE, SURFACE_CURVE, 0)                                             \
    X(PCURVE, CURVE, 2)                                                                    \
    X(BOUNDED_PCURVE, PCURVE, 0)                                                           \
    X(SURFACE, REPRESENTATION_ITEM, 0)                                                     \
    X(ELEMENTARY_SURFACE, SURFACE, 1)                                                      \
    X(PLANE, ELEMENTARY_SURFACE, 0)                                                        \
    X(CYLINDRICAL_SURFACE, ELEMENTARY_SURFACE, 1)                                          \
    X(CONICAL_SURFACE, ELEMENTARY_SURFACE, 2)                                              \
    X(SPHERICAL_SURFACE, ELEMENTARY_SURFACE, 1)                                            \
    X(TOROIDAL_SURFACE, ELEMENTARY_SURFACE, 2)                                             \
    X(DEGENERATE_TOROIDAL_SURFACE, TOROIDAL_SURFACE, 1)                                    \
    X(SWEPT_SURFACE, SURFACE, 1)                                                           \
    X(SURFACE_OF_REVOLUTION, SWEPT_SURFACE, 1)                                             \
    X(SURFACE_OF_LINEAR_EXTRUSION, SWEPT_SURFACE, 1)                                       \
    X(B_SPLINE_SURFACE, SURFACE, 7)                                                        \
    X(B_SPLINE_SURFACE_WITH_KNOTS, B_SPLINE_SURFACE, 5)                                    \
    X(UNIFORM_SURFACE, B_SPLINE_SURFACE, 0)                                                \
    X(QUASI_UNIFORM_SURFACE, B_SPLINE_SURFACE, 0)                                          \
    X(BEZIER_SURFACE, B_SPLINE_SURFACE, 0)                                                 \
    X(OFFSET_SURFACE, SURFACE, 3)                                                          \
    X(SURFACE_REPLICA, SURFACE, 2)                                                         \
    X(RECTANGULAR_TRIMMED_SURFACE, SURFACE, 7)                                             \
    X(CURVE_BOUNDED_SURFACE, SURFACE, 3)                                                   \
    X(RECTANGULAR_COMPOSITE_SURFACE, SURFACE, 1)                                           \
    X(SURFACE_PATCH, UNKNOWN, 5)                                                           \
    X(VERTEX_POINT, REPRESENTATION_ITEM, 1)                                                \
    X(EDGE, REPRESENTATION_ITEM, 2)                                                        \
    X(EDGE_CURVE, EDGE, 2)                                                                 \
    X(SUBEDGE, EDGE, 1)                                                                    \
    X(ORIENTED_EDGE, EDGE, 2)                                                              \
    X(SEAM_EDGE, ORIENTED_EDGE, 1)                                                         \
    X(LOOP, REPRESENTATION_ITEM, 0)                                                        \
    X(PATH, LOOP, 1)                                                                       \
    X(EDGE_LOOP, PATH, 0)                                                                  \
    X(VERTEX_LOOP, LOOP, 1)                                                                \
    X(POLY_LOOP, LOOP, 1)                                                                  \
    X(FACE_BOUND, REPRESENTATION_ITEM, 2)                                                  \
    X(FACE_OUTER_BOUND, FACE_BOUND, 0)                                                     \
    X(FACE, REPRESENTATION_ITEM, 1)                                                        \
    X(FACE_SURFACE, FACE, 2)                                                               \
    X(ADVANCED_FACE, FACE_SURFACE, 0)                                                      \
    X(ORIENTED_FACE, FACE, 2)                                                              \
    X(SUBFACE, FACE, 1)                                                                    \
    X(CONNECTED_FACE_SET, REPRESENTATION_ITEM, 1)                                          \
    X(CONNECTED_FACE_SUB_SET, CONNECTED_FACE_SET, 1)                                       \
    X(OPEN_SHELL, CONNECTED_FACE_SET, 0)                                                   \
    X(ORIENTED_OPEN_SHELL, OPEN_SHELL, 2)                                                  \
    X(CLOSED_SHELL, CONNECTED_FACE_SET, 0)                                                 \
    X(ORIENTED_CLOSED_SHELL, CLOSED_SHELL, 2)                                              \
    X(MANIFOLD_SOLID_BREP, REPRESENTATION_ITEM, 1)                                         \
    X(FACETED_BREP, MANIFOLD_SOLID_BREP, 0)                                                \
    X(BREP_WITH_VOIDS, MANIFOLD_SOLID_BREP, 1)                                             \
    X(SOLID_REPLICA, REPRESENTATION_ITEM, 2)                                               \
    X(SHELL_BASED_SURFACE_MODEL, REPRESENTATION_ITEM, 1)                                   \
    X(FACE_BASED_SURFACE_MODEL, REPRESENTATION_ITEM, 1)                                    \
    X(GEOMETRIC_SET, REPRESENTATION_ITEM, 1)                                               \
    X(GEOMETRIC_CURVE_SET, GEOMETRIC_SET, 0)                                               \
    X(MAPPED_ITEM, REPRESENTATION_ITEM, 2)                                                 \
    X(REPRESENTATION_MAP, UNKNOWN, 2)                                                      \
    X(REPRESENTATION, UNKNOWN, 3)                                                          \
    X(DEFINITIONAL_REPRESENTATION, REPRESENTATION, 0)                                      \
    X(SHAPE_REPRESENTATION, REPRESENTATION, 0)                                             \
    X(REPRESENTATION_RELATIONSHIP, UNKNOWN, 4)                                             \
    X(SHAPE_REPRESENTATION_RELATIONSHIP, REPRESENTATION_RELATIONSHIP, 0)                   \
    X(REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION, REPRESENTATION_RELATIONSHIP, 1)     \
    X(ITEM_DEFINED_TRANSFORMATION, UNKNOWN, 4)                                             \
    X(CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, UNKNOWN, 2)                                  \
    X(PROPERTY_DEFINITION_REPRESENTATION, UNKNOWN, 2)                                      \
    X(SHAPE_DEFINITION_REPRESENTATION, PROPERTY_DEFINITION_REPRESENTATION, 0)              \
    X(PROPERTY_DEFINITION, UNKNOWN, 3)                                                     \
    X(PRODUCT_DEFINITION_SHAPE, PROPERTY_DEFINITION, 0)                                    \
    X(SHAPE_ASPECT, UNKNOWN, 4)                                                            \
    X(PRODUCT, UNKNOWN, 4)                                                                 \
    X(PRODUCT_DEFINITION_FORMATION, UNKNOWN, 3)                                            \
    X(PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE, PRODUCT_DEFINITION_FORMATION, 1) \
    X(PRODUCT_DEFINITION, UNKNOWN, 4)                                                      \
    X(PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS, PRODUCT_DEFINITION, 1)                 \
    X(PRODUCT_DEFINITION_RELATIONSHIP, UNKNOWN, 5)                                         \
    X(ASSEMBLY_COMPONENT_USAGE, PRODUCT_DEFINITION_RELATIONSHIP, 1)                        \
    X(NEXT_ASSEMBLY_USAGE_OCCURRENCE, ASSEMBLY_COMPONENT_USAGE, 0)                         \
    X(REPRESENTATION_CONTEXT, UNKNOWN, 2)                                                  \
    X(GLOBAL_UNIT_ASSIGNED_CONTEXT, REPRESENTATION_CONTEXT, 1)                             \
    X(NAMED_UNIT, UNKNOWN, 1)                                                              \
    X(SI_UNIT, NAMED_UNIT, 2)                                                              \
    X(CONVERSION_BASED_UNIT, NAMED_UNIT, 2)                                                \
    X(MEASURE_WITH_UNIT, UNKNOWN, 2)                                                       \
    X(LENGTH_MEASURE_WITH_UNIT, MEASURE_WITH_UNIT, 0)                                      \
    X(PLANE_ANGLE_MEASURE_WITH_UNIT, MEASURE_WITH_UNIT, 0)                                 \
    X(STYLED_ITEM, REPRESENTATION_ITEM, 2)                                                 \
    X(OVER_RIDING_STYLED_ITEM, STYLED_ITEM, 1)                                             \
    X(PRESENTATION_STYLE_ASSIGNMENT, UNKNOWN, 1)                                           \
    X(PRESENTATION_STYLE_BY_CONTEXT, PRESENTATION_STYLE_ASSIGNMENT, 1)                     \
    X(SURFACE_STYLE_USAGE, UNKNOWN, 2)                                                     \
    X(SURFACE_SIDE_STYLE, UNKNOWN, 2)                                                      \
    X(SURFACE_STYLE_FILL_AREA, UNKNOWN, 1)                                                 \
    X(FILL_AREA_STYLE, UNKNOWN, 2)                                                         \
    X(FILL_AREA_STYLE_COLOUR, UNKNOWN, 2)                                                  \
    X(SURFACE_STYLE_RENDERING, UNKNOWN, 2)                                                 \
    X(SURFACE_STYLE_RENDERING_WITH_PROPERTIES, SURFACE_STYLE_RENDERING, 1)                 \
    X(COLOUR_RGB, UNKNOWN, 4)                                                              \
    X(DRAUGHTING_PRE_DEFINED_COLOUR, UNKNOWN, 1)                                           \
    X(PRESENTATION_LAYER_ASSIGNMENT, UNKNOWN, 3)                                           \
    X(INVISIBILITY, UNKNOWN, 1)

#define CB_STEP_CONSTANT(name, parent, own) STEP_##name,
typedef enum cb_step_type { STEP_UNKNOWN, CB_STEP_TYPES(CB_STEP_CONSTANT) } cb_step_type;

typedef struct cb_step_declaration {
    const char *name;
    cb_step_type parent;
    int own;
} cb_step_declaration;

extern const cb_step_declaration cb_step_schema[];

cb_step_type cb_step_type_named(const char *name);
// Inherited ones included.
int cb_step_attribute_count(cb_step_type type);
bool cb_step_derives(cb_step_type type, cb_step_type ancestor);
// Of two parts of a complex instance, the one that says more about it.
cb_step_type cb_step_richer(cb_step_type a, cb_step_type b);

#endif
