"""What a rotor is: shapes, materials, exact mass properties and meshes."""
