! Generated from the headers and tools/fortran/companion.f90.in by `./dev fortran`.
!
! libblues-formula for Fortran 2008. Compile this file after blues.f90, whose rules it follows.
module blues_formula
    use, intrinsic :: iso_c_binding
    use blues_internal
    use blues
    implicit none
    private

    public :: blues_model_formula, blues_formula_by_scheme, blues_formula_kernel, &
        blues_formula_residual, blues_formula_residual_integral, blues_formula_exact_source, &
        blues_formula_defect, blues_formula_free, blues_formula_format, blues_formula_sympy, &
        blues_formula_warning

    type, public :: blues_formula_t
        type(c_ptr) :: handle = c_null_ptr
    end type

    interface
        integer(c_int) function c_model_formula(model, order, out) &
            bind(c, name='blues_model_formula')
            import
            type(c_ptr), value :: model
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_formula_by_scheme(model, scheme, order, out) &
            bind(c, name='blues_formula_by_scheme')
            import
            type(c_ptr), value :: model
            integer(c_int), value :: scheme
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_formula_kernel(model, out) bind(c, name='blues_formula_kernel')
            import
            type(c_ptr), value :: model
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_formula_residual(model, order, out) &
            bind(c, name='blues_formula_residual')
            import
            type(c_ptr), value :: model
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_formula_residual_integral(model, order, out) &
            bind(c, name='blues_formula_residual_integral')
            import
            type(c_ptr), value :: model
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_formula_exact_source(model, out) &
            bind(c, name='blues_formula_exact_source')
            import
            type(c_ptr), value :: model
            type(c_ptr), intent(out) :: out
        end function

        integer(c_int) function c_formula_defect(model, kernel, out) &
            bind(c, name='blues_formula_defect')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: kernel(*)
            type(c_ptr), intent(out) :: out
        end function

        subroutine c_formula_free(formula) bind(c, name='blues_formula_free')
            import
            type(c_ptr), value :: formula
        end subroutine

        integer(c_int) function c_formula_format(formula, language, size, buffer, length) &
            bind(c, name='blues_formula_format')
            import
            type(c_ptr), value :: formula
            integer(c_int), value :: language
            integer(c_size_t), value :: size
            character(kind=c_char), intent(out) :: buffer(*)
            integer(c_size_t), intent(out) :: length
        end function

        integer(c_int) function c_formula_sympy(formula, size, buffer, length) &
            bind(c, name='blues_formula_sympy')
            import
            type(c_ptr), value :: formula
            integer(c_size_t), value :: size
            character(kind=c_char), intent(out) :: buffer(*)
            integer(c_size_t), intent(out) :: length
        end function

        integer(c_int) function c_formula_warning(formula, size, buffer, length) &
            bind(c, name='blues_formula_warning')
            import
            type(c_ptr), value :: formula
            integer(c_size_t), value :: size
            character(kind=c_char), intent(out) :: buffer(*)
            integer(c_size_t), intent(out) :: length
        end function
    end interface

contains

    recursive integer function blues_model_formula(model, order, out) result(status)
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: order
        type(blues_formula_t), intent(inout) :: out
        status = c_model_formula(model%handle, to_c_int(order), out%handle)
    end function

    recursive integer function blues_formula_by_scheme(model, scheme, order, out) result(status)
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: scheme
        integer, intent(in) :: order
        type(blues_formula_t), intent(inout) :: out
        status = c_formula_by_scheme(model%handle, to_c_int(scheme), to_c_int(order), out%handle)
    end function

    recursive integer function blues_formula_kernel(model, out) result(status)
        type(blues_model_t), intent(in) :: model
        type(blues_formula_t), intent(inout) :: out
        status = c_formula_kernel(model%handle, out%handle)
    end function

    recursive integer function blues_formula_residual(model, order, out) result(status)
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: order
        type(blues_formula_t), intent(inout) :: out
        status = c_formula_residual(model%handle, to_c_int(order), out%handle)
    end function

    recursive integer function blues_formula_residual_integral(model, order, out) result(status)
        type(blues_model_t), intent(in) :: model
        integer, intent(in) :: order
        type(blues_formula_t), intent(inout) :: out
        status = c_formula_residual_integral(model%handle, to_c_int(order), out%handle)
    end function

    recursive integer function blues_formula_exact_source(model, out) result(status)
        type(blues_model_t), intent(in) :: model
        type(blues_formula_t), intent(inout) :: out
        status = c_formula_exact_source(model%handle, out%handle)
    end function

    recursive integer function blues_formula_defect(model, kernel, out) result(status)
        type(blues_model_t), intent(in) :: model
        character(*), intent(in) :: kernel
        type(blues_formula_t), intent(inout) :: out
        status = c_formula_defect(model%handle, trim(kernel)//c_null_char, out%handle)
    end function

    impure elemental subroutine blues_formula_free(formula)
        type(blues_formula_t), intent(inout) :: formula
        call c_formula_free(formula%handle)
        formula%handle = c_null_ptr
    end subroutine

    recursive integer function blues_formula_format(formula, language, text) result(status)
        type(blues_formula_t), intent(in) :: formula
        integer, intent(in) :: language
        character(:), allocatable, intent(out) :: text
        character(:), allocatable :: c_buffer
        integer(c_size_t) :: c_length
        text = ''
        c_buffer = c_null_char
        status = c_formula_format(formula%handle, to_c_int(language), len(c_buffer, c_size_t), &
            c_buffer, c_length)
        if (status == BLUES_OK) status = make_room(c_length, c_buffer)
        if (status == BLUES_OK) status = c_formula_format(formula%handle, to_c_int(language), &
            len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) text = c_buffer(:c_length)
    end function

    recursive integer function blues_formula_sympy(formula, text) result(status)
        type(blues_formula_t), intent(in) :: formula
        character(:), allocatable, intent(out) :: text
        character(:), allocatable :: c_buffer
        integer(c_size_t) :: c_length
        text = ''
        c_buffer = c_null_char
        status = c_formula_sympy(formula%handle, len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) status = make_room(c_length, c_buffer)
        if (status == BLUES_OK) status = c_formula_sympy(formula%handle, len(c_buffer, c_size_t), &
            c_buffer, c_length)
        if (status == BLUES_OK) text = c_buffer(:c_length)
    end function

    recursive integer function blues_formula_warning(formula, text) result(status)
        type(blues_formula_t), intent(in) :: formula
        character(:), allocatable, intent(out) :: text
        character(:), allocatable :: c_buffer
        integer(c_size_t) :: c_length
        text = ''
        c_buffer = c_null_char
        status = c_formula_warning(formula%handle, len(c_buffer, c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) status = make_room(c_length, c_buffer)
        if (status == BLUES_OK) status = c_formula_warning(formula%handle, len(c_buffer, &
            c_size_t), c_buffer, c_length)
        if (status == BLUES_OK) text = c_buffer(:c_length)
    end function
end module
