include "../chuffed.mzn";
