% transient.m IN OUT: Octave's queueing package scores M/M/1 queues with a capacity,
% and prints the seconds that took, without I/O.
pkg load queueing
[source, result] = argv(){:};
scenarios = dlmread(source, ",", 1, 0);
measures = zeros(rows(scenarios), 4);

tic;
for row = 1:rows(scenarios)
  [lambda, mu, t, initial, capacity] = num2cell(scenarios(row, :)){:};
  states = 0:capacity;
  generator = ctmcbd(lambda * ones(1, capacity), mu * ones(1, capacity));
  p = ctmc(generator, t, double(states == initial));
  average = p * states';
  measures(row, :) = [average, sqrt(p * (states' - average) .^ 2), average - 1 + p(1), p(1)];
end
printf("%.9f\n", toc);

file = fopen(result, "w");
fprintf(file, "mean,sd,mean_q,p_empty\n");
fprintf(file, "%.17g,%.17g,%.17g,%.17g\n", measures');
fclose(file);
