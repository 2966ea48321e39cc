@testset "a lake is mapped on the pixels under coarse cells" begin
    bed = [0.25x + 0.125y for x in 1:8, y in 1:4]
    mesh = Mesh(Mesh(bed; dx=1); cell_size=4)
    stepper = Stepper(Scheme(), State(mesh; level=1.6))
    @test size(mesh) == (2, 1)
    @test pixels(mesh, :bed) == bed
    @test pixels(stepper, :depth) ≈ max.(1.6 .- bed, 0)
    @test_throws SWEError pixels(pond(), :depth)
    mktempdir() do folder
        write_pixels(stepper, :peak_depth, joinpath(folder, "peak.asc"))
        @test Mesh(joinpath(folder, "peak.asc"))[:bed] == pixels(stepper, :peak_depth)
    end
end
