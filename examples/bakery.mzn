var 0..100: loaves;
var 0..100: cakes;
constraint 500 * loaves + 200 * cakes <= 9000;  % grams of flour
constraint 10 * loaves + 45 * cakes <= 480;     % minutes of work
solve maximize 3 * loaves + 8 * cakes;
