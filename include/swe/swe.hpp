/** @file
 *  Owning handles and exceptions, for C++11 or later. Everything else is the C API. */
#ifndef SWE_SWE_HPP
#define SWE_SWE_HPP

#include <swe/swe.h>

#include <memory>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>

/** The C++ layer. */
namespace swe {

/** A failed call. `what()` is the library's message. */
class error : public std::runtime_error {
  public:
    /** Copies the message. */
    error(swe_status status, const char *message) : std::runtime_error(message), status_(status) {}
    /** One of ::swe_status_code. */
    swe_status status() const noexcept { return status_; }

  private:
    swe_status status_;
};

/** Throws a swe::error unless the status is ::SWE_OK. */
inline void check(swe_status status) {
    if (status != SWE_OK) throw error(status, swe_error_message());
}

/** @cond */
namespace detail {

struct release {
    void operator()(swe_mesh *held) const noexcept { swe_mesh_release(held); }
    void operator()(swe_state *held) const noexcept { swe_state_release(held); }
    void operator()(swe_scheme *held) const noexcept { swe_scheme_release(held); }
    void operator()(swe_stepper *held) const noexcept { swe_stepper_release(held); }
    void operator()(swe_case *held) const noexcept { swe_case_release(held); }
    void operator()(swe_solver *held) const noexcept { swe_solver_release(held); }
};

// The T of a function whose last parameter is a T **.
template <class... Parameters> struct product {
    using last = std::tuple_element<sizeof...(Parameters) - 1, std::tuple<Parameters...>>;
    using pointer = typename std::remove_pointer<typename last::type>::type;
    using type = typename std::remove_pointer<pointer>::type;
};

} // namespace detail
/** @endcond */

/** Owns a handle of the C API, and releases it. */
template <class T> using handle = std::unique_ptr<T, detail::release>;

using mesh = handle<swe_mesh>;       /**< Owns a ::swe_mesh. */
using state = handle<swe_state>;     /**< Owns a ::swe_state. */
using scheme = handle<swe_scheme>;   /**< Owns a ::swe_scheme. */
using stepper = handle<swe_stepper>; /**< Owns a ::swe_stepper. */
using case_file = handle<swe_case>;  /**< Owns a ::swe_case. */
using solver = handle<swe_solver>;   /**< Owns a ::swe_solver. */

/** Calls a function that makes a handle, with all its arguments but the last, and returns the
 *  handle: `swe::make(swe_mesh_read, "valley.asc")`. It throws a swe::error if the call fails. */
template <class... Parameters, class... Arguments>
handle<typename detail::product<Parameters...>::type> make(swe_status (*create)(Parameters...),
                                                           Arguments &&...arguments) {
    using product = typename detail::product<Parameters...>::type;
    product *made = nullptr;
    check(create(std::forward<Arguments>(arguments)..., &made));
    return handle<product>(made);
}

/** Takes a hold of its own on a mesh, such as one that swe_state_mesh() lent. */
inline mesh hold(const swe_mesh *lent) noexcept { return mesh(swe_mesh_hold(lent)); }

/** Takes a hold of its own on a state, such as one that swe_stepper_state() lent. */
inline state hold(swe_state *lent) noexcept { return state(swe_state_hold(lent)); }

} // namespace swe

#endif
