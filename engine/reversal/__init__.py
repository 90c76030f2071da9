"""Tree-structured arc reversal, its recorded steps, and evidence integration."""
