# Equation 37 of Lin, Lai and Guo (2003), which the library has as "rusanov".
function rusanov(left, right, gravity)
    held(s) = s.area .* (1.0, s.velocity, s.tangential)
    carried(s) = s.velocity .* held(s) .+ (0.0, s.pressure, 0.0)
    speed = max(abs(left.velocity) + left.celerity, abs(right.velocity) + right.celerity)
    return (carried(left) .+ carried(right) .- speed .* (held(right) .- held(left))) ./ 2
end

# A column of water falls on a dry bed of several tiles.
function splash(flux)
    mesh = Mesh(zeros(90, 80); dx=1)
    state = State(mesh; depth=hypot.(mesh[:x] .- 30, mesh[:y] .- 50) .< 9)
    return Stepper(Scheme(; flux), state; threads=2)
end

depth_after(stepper, time) = State(advance!(stepper, time))[:depth]

@testset "a flux in Julia gives what the same flux in C does" begin
    flux = Flux(rusanov; dry_beds=true)
    @test isnothing(check_flux(flux))
    @test Scheme(; flux)[:flux] == "rusanov"
    @test depth_after(splash(flux), 2) ≈ depth_after(splash("rusanov"), 2) rtol = 1e-12
    @test depth_after(splash(flux), 2) ≉ depth_after(splash("hllc"), 2) rtol = 1e-4
    @test_throws "consistency" check_flux(Flux((left, right, gravity) -> (0, 0, 0)))
    @test_throws ArgumentError Scheme(limiter=flux)
end

@testset "a flux's exception comes back, and the run goes on" begin
    broken, failure = Ref(false), DomainError(-1)
    flux = Flux((sides...) -> broken[] ? throw(failure) : rusanov(sides...); dry_beds=true)
    stepper = advance!(pond(Scheme(; flux); skip_still_water=0), 5)
    broken[] = true
    for call in (() -> advance!(stepper, 9), () -> step!(stepper), () -> check_flux(flux))
        @test thrown_by(call) === failure
    end
    @test current_time(stepper) == 5
    @test_throws "before" advance!(stepper, 1)
    broken[] = false
    @test current_time(advance!(stepper, 9)) == 9
end

@testset "a host steers between steps, but cannot step" begin
    stepper, times = pond(dt=1), Float64[]
    advance!(stepper, 4) do progress
        push!(times, progress.time)
        progress.steps == 2 && (stepper[:rain] = 0.25)
        @test thrown_by(() -> advance!(stepper, 9)).status == C.SWE_BUSY
    end
    @test times == 1:4
    @test State(stepper)[:depth] ≈ fill(1.5, 3, 2)
    @test_throws "enough" advance!(progress -> progress.time == 6 && error("enough"), stepper, 9)
    @test current_time(stepper) == 6
end

@testset "Ctrl-C stops a long advance" begin
    Base.exit_on_sigint(false)
    pressed = Ref(false)
    flux = Flux(; dry_beds=true) do sides...
        pressed[] || @ccall kill(getpid()::Cint, Base.SIGINT::Cint)::Cint
        pressed[] = true
        rusanov(sides...)
    end
    stepper = pond(Scheme(; flux); skip_still_water=0)
    @test thrown_by(() -> advance!(stepper, 1e7)) isa InterruptException
    later = current_time(stepper) + 1
    @test current_time(advance!(stepper, later)) == later
end

@testset "steppers on threads share a flux, while their callbacks yield and collect" begin
    flux = Flux(rusanov; dry_beds=true)
    disturb(progress) = progress.steps % 8 == 0 ? GC.gc(false) : yield()
    tasks = [Threads.@spawn State(advance!(disturb, splash(flux), 2))[:depth] for _ in 1:4]
    @test all(==(depth_after(splash(flux), 2)), fetch.(tasks))
end
