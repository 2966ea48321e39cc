@testset "a raster is indexed [x, y] from the south-west" begin
    mesh = Mesh([1 4; 2 5; 3 NaN]; dx=10, dy=20, west=100, south=500)
    @test size(mesh) == (3, 2)
    @test mesh[:x][:, 1] == [105, 115, 125]
    @test mesh[:y][1, :] == [510, 530]
    @test mesh["active"] == [1 1; 1 1; 1 0]
    @test State(mesh; level=4.5)[:depth] == [3.5 0.5; 2.5 0; 1.5 0]
    @test :bed in keys(mesh)
    @test repr(mesh) == "Mesh(raster, 3×2 cells)"

    path = tempname() * ".asc"
    write(path, "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 9\n1 2\n3 4\n")
    @test Mesh(path)[:bed] == [3 1; 4 2]
end

@testset "any real array of the mesh's size sets a field" begin
    state = State(pond())
    wanted = [1 4; 2 5; 3 6]
    for values in (wanted, Float32.(wanted), [1.0 2 3; 4 5 6]', view([wanted; 9 9], 1:3, :))
        state[:depth] = 0
        state[:depth] = values
        @test state[:depth] == wanted
    end
    @test_throws DimensionMismatch state[:depth] = ones(2, 3)
    @test_throws DimensionMismatch state[:depth] = [1.0]
    @test_throws "depth" state[:depth] = -wanted
    @test state[:depth] == wanted
end

@testset "a channel takes numbers or columns for its shape" begin
    mesh = Mesh([0, 100], [1, 0]; cells=2, width=3, side_slope=[2, 2])
    @test mesh[:x] == [25, 75]
    @test State(mesh; depth=1)[:area] ≈ [5, 5]
    @test_throws DimensionMismatch Mesh([0, 100], [1, 0]; cells=2, width=[3])
end

@testset "an error has the library's status and message" begin
    failure = thrown_by(() -> Scheme(limiter="superbe"))
    @test failure isa SWEError && failure.status == C.SWE_UNKNOWN_NAME
    @test occursin("did you mean 'superbee'", sprint(showerror, failure))
    @test thrown_by(() -> Mesh("nowhere.asc")).status == C.SWE_FILE_ERROR
    @test_throws "did you mean 'flux'" Scheme()[:flix]
    @test_throws "did you mean 'cfl'" pond(cfll=0.4)
    @test_throws "theta" Scheme(theta=3)
    @test Scheme(limiter=:superbee)[:limiter] == "superbee"
end

@testset "a case takes overrides of any type" begin
    path = joinpath(EXAMPLES, "river", "flood.ini")
    case = Case(path, "run.end" => 1 // 4, "run.dt" => 0.125f0, "initial.steady" => false)
    @test end_time(case) == 0.25
    @test case["mesh.cell_length"] == "40"
    @test_throws KeyError case["run.cfl"]
    @test_throws "did you mean 'end'" case["run.ende"] = 1
    @test totals(advance!(Stepper(case), end_time(case))).steps == 2
end
