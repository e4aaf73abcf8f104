"""Write an overlay's levels beside a SysML v2 architecture."""
