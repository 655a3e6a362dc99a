"""Every target's title, by the name of its module under `targets`."""

TITLES = {
    "arena": "Arena",
    "simio": "Simio",
    "anylogic": "AnyLogic",
    "flexsim": "FlexSim",
    "simul8": "Simul8",
    "jaamsim": "JaamSim",
    "excel": "Excel",
    "risk": "@RISK",
    "r": "R",
    "numpy": "NumPy",
    "scipy": "SciPy",
    "salabim": "salabim",
    "ciw": "Ciw",
}
