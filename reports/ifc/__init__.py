"""Write a sized network of any discipline as an IFC4 model, through IfcOpenShell."""
