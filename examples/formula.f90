! The paper's front in symbols: order 0 and the integral of its residual in LaTeX, and order 1 in
! Python.
program formula
    use, intrinsic :: iso_fortran_env, only: error_unit
    use blues
    use blues_formula
    implicit none
    character(*), parameter :: front = "k = 0.5; K = 0.2;"// &
        "k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u'' = exp(-abs(z)/K)/(2*K);"// &
        "u(-inf) = 1; u(inf) = 0"
    integer, parameter :: languages(*) = &
        [BLUES_LANGUAGE_LATEX, BLUES_LANGUAGE_LATEX, BLUES_LANGUAGE_PYTHON]
    type(blues_model_t) :: model
    type(blues_formula_t) :: formulas(3)
    character(:), allocatable :: text
    integer :: i

    call check(blues_model_parse(front, out=model))
    call check(blues_model_formula(model, 0, formulas(1)))
    call check(blues_formula_residual_integral(model, 0, formulas(2)))
    call check(blues_model_formula(model, 1, formulas(3)))
    do i = 1, size(formulas)
        call check(blues_formula_format(formulas(i), languages(i), text))
        print "(a)", text
    end do

    deallocate (text)
    call blues_formula_free(formulas)
    call blues_model_free(model)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == BLUES_OK) return
        write (error_unit, "(a)") blues_error_message()
        error stop 1
    end subroutine
end program
