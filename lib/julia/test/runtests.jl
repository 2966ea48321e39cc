using LibSWE
using LibSWE: C
using Test

const EXAMPLES = joinpath(@__DIR__, "..", "..", "..", "examples")

"A walled pond of 3 by 2 cells of 100 m², under 1 m of water."
pond(scheme=Scheme(); options...) =
    Stepper(scheme, State(Mesh(zeros(3, 2); dx=10); depth=1); options...)

function thrown_by(action)
    try
        action()
    catch thrown
        return thrown
    end
    error("nothing was thrown")
end

@testset "LibSWE" begin
    include("fields.jl")
    include("pixels.jl")
    include("running.jl")
    include("structures.jl")
    include("callbacks.jl")
    include("lifetimes.jl")
end
