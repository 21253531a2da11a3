% Both fzn_solve.mzn and chuffed.mzn offer this variable choice, and a model may include both.
annotation random_order;
