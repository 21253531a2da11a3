% `b` says whether an automaton accepts a word. A symbol outside the alphabet only rejects.
predicate fzs_accepts(
  array [int] of var int: word,
  int: states,
  set of int: symbols,
  array [int] of int: transitions,
  int: start,
  set of int: final,
  var bool: b
) =
  let {
    int: width = card(symbols) + 1;
    % With a row for the state that rejects, and a column for all other symbols.
    array [int] of int: next = [
      if q = 0 \/ k = 0 then 0 else transitions[(q - 1) * card(symbols) + k] endif
      | q in 0..states, k in 0..card(symbols)
    ];
    array [int] of int: alphabet = [symbol | symbol in symbols];
    array [0..length(word)] of var 0..states: state;
    constraint state[0] = start;
    constraint forall (i in index_set(word)) (
      state[i] = next[
        state[i - 1] * width + 1 + sum (k in index_set(alphabet)) (k * (word[i] = alphabet[k]))
      ]
    );
  } in b <-> state[length(word)] in final;
