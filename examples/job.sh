#!/bin/sh
# The shell expands both names to nothing, so xtb optimises without the restraint.
length=1.7
cat > restraint.inp << EOF
$constrain
   force constant=1.0
   distance: 1,2,$length
$end
EOF
xtb ethanol.xyz --opt --input restraint.inp
