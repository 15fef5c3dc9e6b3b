"""What there is to build with: systems, kinds of appliance, materials, sizes and prices."""
