"""The coefficient integrals in closed form, with the steps that lead there. Internal."""
