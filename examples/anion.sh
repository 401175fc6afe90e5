#!/bin/sh
# xtb exits with 0, but has neither the charge nor a Hessian.
xtb ethanol.xyz --opt --hess --chrg=-2 --input scan.inp
