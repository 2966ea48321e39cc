/* Booking a face set's flows, and the sets that an operator refuses. */
#include "operator/operator.h"
#include "support/model.h"

START_TEST(meters_keep_what_comes_in_apart_from_what_goes_out) {
    const face_set set = {.count = 4,
                          .flow = (double[]){2, -3, 100, 5},
                          .meters = (flow_meter[]){{0, 1}, {1, 1}, {3, 0}},
                          .meter_count = 3};
    entry rates[] = {{1, 1}, {0, 0}};
    swi_book_faces(&set, rates);
    ck_assert_mem_eq(rates, ((entry[]){{1, 6}, {3, 2}}), sizeof rates);
}
END_TEST

START_TEST(an_operator_in_2d_refuses_a_structure_by_name) {
    const model m = make_model((plan){4, 4, 1, .shape = _i ? RECTANGLES : RASTER_CELLS});
    mesh_operator *op = NULL;
    OK((_i ? swi_polygon_operator_create
           : swi_raster_operator_create)(swe_state_mesh(m.state), make_scheme("default"), &op));
    const face_set none = {0}, weir = {"structures", .count = 1, .size = 2};
    REFUSED(op->kind->prepare(op, &(numerics){.sets = {&none, &none, &weir}}), SWE_UNSUPPORTED,
            _i ? "structures need a channel, not polygons"
               : "structures need a channel, not a raster");
    op->kind->destroy(op);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, meters_keep_what_comes_in_apart_from_what_goes_out);
    tcase_add_loop_test(tests, an_operator_in_2d_refuses_a_structure_by_name, 0, 2);
}
