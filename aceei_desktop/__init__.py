"""Course allocation by approximate competitive equilibrium from equal incomes (A-CEEI)."""
