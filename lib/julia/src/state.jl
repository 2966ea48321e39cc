"""
    State(mesh; fields...)

The time and the water, which is dry but for the `fields`, such as `level=2`. They are set in order.
`state[:depth]` copies out a field, and `state[:depth] = values` sets one from a number or an array.
"""
mutable struct State <: Handle{C.swe_state}
    @atomic pointer::Ptr{C.swe_state}
    State(owned::Ptr{C.swe_state}) = finalizer(close, new(owned))
end

release(state::Ptr{C.swe_state}) = C.swe_state_release(state)

function State(mesh::Mesh; fields...)
    state = State(result(Ptr{C.swe_state}, C.swe_state_create, mesh))
    for (name, values) in fields
        state[name] = values
    end
    return state
end

Mesh(state::State) = GC.@preserve state Mesh(C.swe_mesh_hold(C.swe_state_mesh(state)))

"Asks something of a handle that is needed for no longer, and so spares the collector."
function briefly(ask, handle::Handle)
    try
        return ask(handle)
    finally
        close(handle)
    end
end

"The time that a state or a stepper has reached (s)."
current_time(state::State) = C.swe_state_time(state)

describe(state::State) = "$(briefly(describe, Mesh(state))), at $(current_time(state)) s"

Base.size(state::State) = briefly(size, Mesh(state))
Base.keys(state::State) = listed(C.swe_state_field_name, state)
Base.getindex(state::State, name::Name) = get_field(C.swe_state_get, state, name)
Base.setindex!(state::State, values, name::Name) = set_field!(C.swe_state_set, state, name, values)
