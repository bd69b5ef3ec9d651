! Assertions and callbacks for test_fortran.f90.
module fortran_support
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use blues
    implicit none

    ! height exp(-|z - centre|)
    type, extends(blues_function_vtable_t) :: peak
        real(dp) :: height = 1, centre = 0
        integer :: status = BLUES_OK
    contains
        procedure :: eval => peak_eval
    end type

    ! -u'' + u + strength u^3, with the Jacobian left to the library.
    type, extends(blues_operator_vtable_t) :: cubic
        real(dp), allocatable :: strength
    contains
        procedure :: eval => cubic_eval
    end type

    ! -u'' + load z u
    type, extends(blues_jacobian_vtable_t) :: airy
        real(dp) :: load = 1
    contains
        procedure :: eval => airy_eval
        procedure :: jacobian => airy_jacobian
    end type

    ! u'' = k v and v' = z, of the arguments u, u', u'', v, v', k.
    type, extends(blues_system_jacobian_vtable_t) :: pair
        integer :: status = BLUES_OK
    contains
        procedure :: eval => pair_eval
        procedure :: jacobian => pair_jacobian
    end type

    type, extends(blues_progress_t) :: watcher
        integer :: calls = 0, patience = huge(0), steps = 0, pieces = 0
        real(dp) :: change = -1
    contains
        procedure :: proceed => watch
    end type

    integer :: jacobian_calls = 0

contains

    subroutine expect(condition, what)
        logical, intent(in) :: condition
        character(*), intent(in) :: what
        if (condition) return
        write (error_unit, '(4a)') 'failed: ', what, '; last message: ', blues_error_message()
        error stop 1
    end subroutine

    subroutine ok(status)
        integer, intent(in) :: status
        call expect(status == BLUES_OK, blues_status_text(status))
    end subroutine

    subroutine fails(status, expected, words)
        integer, intent(in) :: status, expected
        character(*), intent(in) :: words
        call expect(status == expected, 'the status is '//blues_status_text(expected))
        call expect(index(blues_error_message(), words) > 0, 'the message has '//words)
    end subroutine

    impure elemental subroutine near(actual, expected, tolerance)
        real(dp), intent(in) :: actual, expected, tolerance
        character(80) :: what
        write (what, '(es23.15, a, es23.15)') actual, ' is near', expected
        call expect(abs(actual - expected) <= tolerance, trim(what))
    end subroutine

    real(dp) function at(f, z)
        type(blues_function_t), intent(in) :: f
        real(dp), intent(in) :: z
        call ok(blues_function_eval(f, 0, z, at))
    end function

    real(dp) function density_at(source, z)
        type(blues_source_t), intent(in) :: source
        real(dp), intent(in) :: z
        call ok(blues_source_eval(source, z, density_at))
    end function

    integer function peak_eval(self, z, out) result(status)
        class(peak), intent(in) :: self
        real(dp), intent(in) :: z(:)
        real(dp), intent(out) :: out(:)
        out = self%height*exp(-abs(z - self%centre))
        status = self%status
    end function

    integer function cubic_eval(self, z, u, out) result(status)
        class(cubic), intent(in) :: self
        real(dp), intent(in) :: z(:), u(:, 0:)
        real(dp), intent(out) :: out(:)
        call expect(all(shape(u) == [size(z), 3]), 'u has a column for each derivative')
        out = -u(:, 2) + u(:, 0) + self%strength*u(:, 0)**3
        status = BLUES_OK
    end function

    integer function airy_eval(self, z, u, out) result(status)
        class(airy), intent(in) :: self
        real(dp), intent(in) :: z(:), u(:, 0:)
        real(dp), intent(out) :: out(:)
        out = -u(:, 2) + self%load*z*u(:, 0)
        status = BLUES_OK
    end function

    integer function airy_jacobian(self, z, u, out) result(status)
        class(airy), intent(in) :: self
        real(dp), intent(in) :: z(:), u(:, 0:)
        real(dp), intent(out) :: out(:, 0:)
        call expect(all(shape(out) == shape(u)), 'the Jacobian has the shape of u')
        out(:, 0) = self%load*z
        out(:, 1) = 0
        out(:, 2) = -1
        jacobian_calls = jacobian_calls + 1
        status = BLUES_OK
    end function

    integer function pair_eval(self, z, u, out) result(status)
        class(pair), intent(in) :: self
        real(dp), intent(in) :: z(:), u(:, :)
        real(dp), intent(out) :: out(:, :)
        call expect(size(u, 2) == 6 .and. size(out, 2) == 2, 'a column for each argument')
        out(:, 1) = u(:, 3) - u(:, 6)*u(:, 4)
        out(:, 2) = u(:, 5) - z
        status = self%status
    end function

    integer function pair_jacobian(self, z, u, out) result(status)
        class(pair), intent(in) :: self
        real(dp), intent(in) :: z(:), u(:, :)
        real(dp), intent(inout) :: out(:, :, :)
        call expect(all(shape(out) == [size(z), 6, 2]), 'a Jacobian for each equation')
        out(:, 3, 1) = 1
        out(:, 4, 1) = -u(:, 6)
        out(:, 6, 1) = -u(:, 4)
        out(:, 5, 2) = 1
        status = self%status
    end function

    logical function watch(self, steps, pieces, change) result(proceed)
        class(watcher), intent(inout) :: self
        integer, intent(in) :: steps, pieces
        real(dp), intent(in) :: change
        self%calls = self%calls + 1
        self%steps = steps
        self%pieces = pieces
        self%change = change
        proceed = self%calls < self%patience
    end function
end module
