@testset "inflows and rain fill a pond" begin
    stepper = pond(gauge_every=50)
    add_gauge!(stepper, :quay, 5, 5)
    add_inflow!(stepper, :spring, Mesh(stepper)[:x] .> 20)
    set_inflow!(stepper, :spring, [0, 100], [0, 1.2])
    add_inflow!(stepper, :pump, CartesianIndex(1, 2))
    set_inflow!(stepper, :pump, -0.3)
    stepper[:rain] = 1e-3
    advance!(stepper, 100)
    @test current_time(stepper) == 100
    @test totals(stepper).volume_end ≈ 600 + 60 - 30 + 60
    @test gauge(stepper, :quay, :time) == [0, 50, 100]
    @test gauge(stepper, :quay, :depth)[end] == State(stepper)[:depth][1, 1]
    @test_throws BoundsError add_inflow!(stepper, :outside, [7])
    @test_throws DimensionMismatch set_inflow!(stepper, :pump, [0, 1], [0])
end

@testset "a region has its own rain, and the soil takes its initial loss" begin
    stepper = pond()
    set_rain!(stepper, [0, 100], [0, 2e-3])
    set_rain!(stepper, :roof, [1, 2], [0], [0])
    stepper[:initial_loss] = 0.01
    advance!(stepper, 100)
    @test totals(stepper).volume_end ≈ 600 + 40 - 6
end

@testset "a river finds Manning's normal depth" begin
    state = State(Mesh([0, 1000], [1, 0]; cells=50); depth=1)
    stepper = Stepper(Scheme(), state)
    stepper[:roughness] = 0.03
    set_boundary!(stepper, :upstream, :discharge, [0, 10], [2, 9])
    set_boundary!(stepper, :downstream, "normal-depth", 0.001)
    make_steady!(stepper)
    @test state[:depth] ≈ fill((2 * 0.03 / sqrt(0.001))^0.6, 50) rtol = 1e-3
    @test current_time(step!(stepper, 0.125)) == 0.125
end

@testset "stations, wind and a new forecast" begin
    stepper = Stepper(Scheme(source="wind"), State(pond()))
    set_stations!(stepper, :south, :absorbing, [(0, 0), (30, 0)], [0, 10], [1 2; 3 6])
    set_wind!(stepper, [0, 10], [0, 5], [0, -5])
    add_gauge!(stepper, :pier, 5, 5)
    advance!(stepper, 5)
    @test boundary_values(stepper, :south) ≈ [2, 4]
    @test gauge(reset_records!(stepper), :pier, :time) == [5]
    @test_throws DimensionMismatch set_stations!(stepper, :south, :level, [(0, 0)], [0], [1 2])
end

@testset "the rate of a lake is its rain" begin
    stepper = pond()
    stepper[:rain] = rain = [1 4; 2 5; 3 6] / 1000
    values = reshape([ones(6); zeros(12)], 3, 2, 3)
    add_inflow!(stepper, :spring, 5)
    set_inflow!(stepper, :spring, 100)
    rain[2, 2] += 1
    @test vec(rate!(similar(values), values, stepper, 0)) ≈ [vec(rain); zeros(12)]
    @test_throws DimensionMismatch rate!(zeros(2, 3, 3), zeros(2, 3, 3), stepper, 0)
    @test_throws SWEError rate!(zeros(3, 2, 2), zeros(3, 2, 2), stepper, 0)
end

@testset "a snapshot or a copy goes on as the run does" begin
    stepper = pond()
    set_boundary!(stepper, :west, :level, 1.5)
    advance!(stepper, 5)
    path = joinpath(mktempdir(), "pond.swe")
    save_snapshot(stepper, path)
    bytes = snapshot(stepper)
    alike() = set_boundary!(pond(), :west, :level, 1.5)
    others = [copy(stepper), load_snapshot(path, Mesh(stepper)), resume!(alike(), path),
              load_snapshot(bytes, Mesh(stepper)), resume!(alike(), bytes)]
    advance!(stepper, 10)
    for other in others
        @test current_time(other) == 5
        @test State(advance!(other, 10))[:depth] == State(stepper)[:depth]
    end
    @test_throws SWEError resume!(stepper, bytes[1:100])
end
