# Each example is one program, linked as a user's would be.
