"""What every layer uses and no layer owns: terms as text, options, deadlines and progress."""
