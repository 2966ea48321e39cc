@testset "handles close in any order, and then refuse" begin
    for order in ([1, 2, 3], [3, 2, 1], [2, 3, 1])
        mesh = Mesh(zeros(3, 2); dx=10)
        state, scheme = State(mesh; depth=1), Scheme()
        stepper = Stepper(scheme, state)
        foreach(close, (mesh, state, scheme)[[order; order]])
        @test_throws "the State is closed" state[:depth]
        @test repr(mesh) == "Mesh(closed)"
        held = State(advance!(stepper, 1))
        close(stepper)
        @test_throws "the Stepper is closed" advance!(stepper, 2)
        @test held[:depth] == ones(3, 2)
    end
    @test_throws "cannot be copied" deepcopy([pond()])
end

@testset "a stepper may be closed as it runs" begin
    stepper = pond()
    @test_throws "released as it ran" advance!(_ -> close(stepper), stepper, 100)
end

@testset "a stepper keeps its flux from the collector" begin
    @noinline function made()
        flux = Flux(rusanov; dry_beds=true)
        return pond(Scheme(; flux)), WeakRef(flux.callback)
    end
    stepper, callback = made()
    GC.gc()
    GC.gc()
    @test !isnothing(callback.value)
    @test depth_after(stepper, 5) == ones(3, 2)
end

@testset "the collector releases a stepper, which stops its threads" begin
    thread_count() = length(readdir("/proc/self/task"))
    @noinline abandon() = (step!(splash("hllc")); thread_count())
    GC.gc()
    before = thread_count()
    GC.enable(false)
    @test abandon() > before
    GC.enable(true)
    @test timedwait(() -> (GC.gc(); thread_count() == before), 10) == :ok
end
