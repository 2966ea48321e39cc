@testset "a pump lifts water over a levee until it is removed" begin
    stepper = pond()
    add_structure!(stepper, :dyke, :levee, [(10, -1), (10, 21)]; crest=[3, 2])
    add_structure!(stepper, :lift, :pump, [(5, 5), (25, 5)]; discharge=[0, 10] => [0, 1])
    advance!(stepper, 10)
    remove_structure!(stepper, :lift)
    advance!(stepper, 20)
    @test 100 * sum(State(stepper)[:depth][1, :]) ≈ 200 - 5
    @test structure(stepper, :dyke, :crest) == 2
    @test_throws SWEError add_structure!(stepper, :lift, :pump, [(5, 5), (25, 5)]; dischrge=1)
    @test_throws SWEError structure(stepper, :lift, :flow)
end
