"""Labels and sheets written onto a drawing, and a model exported as one."""
