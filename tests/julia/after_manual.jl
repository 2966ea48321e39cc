# Runs after the code of docs/julia.md, beside swe-run's results for the demo.
using Test

@testset "the demo's flood has the bits of swe-run's" begin
    heading, rows... = split.(readlines("reference/final.csv"), ',')
    function written(name)
        column = findfirst(==(name), heading)
        return [parse(Float64, row[column]) for row in rows]
    end
    for name in ("depth", "velocity_x", "velocity_y")
        @test isequal(vec(State(flood)[name]), written(name))
    end
    @test isequal(vec(flood[:peak_depth]), written("peak_depth"))
    @test filesize("flood.png") > 0
    @test filesize("dam-break.vtu") > 0
end
