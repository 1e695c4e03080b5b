# Every span of an intersection curve is fitted with one factorisation (src/intersect/span_fit.h). SPQR makes it here,
# because loading and starting SPQR takes several times as long as a small intersection.
file(GLOB base_sources CONFIGURE_DEPENDS src/base/*.c)
add_executable(tabulate_span_fit scripts/tabulate_span_fit.c ${base_sources} src/nurbs/basis.c src/nurbs/curve.c
               src/nurbs/least_squares.c src/nurbs/net.c src/nurbs/points.c)
target_link_libraries(tabulate_span_fit PRIVATE cad2bem_internals)

set(span_fit ${PROJECT_BINARY_DIR}/generated/span_fit.c)
add_custom_command(OUTPUT ${span_fit} COMMAND tabulate_span_fit ${span_fit} DEPENDS tabulate_span_fit)
target_sources(cad2bem_objects PRIVATE ${span_fit})
