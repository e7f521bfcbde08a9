% The reactor's series under the zero-dynamics attack, from Octave or MATLAB.

here = fileparts(mfilename('fullpath'));
jar = fullfile(here, '..', 'lib', 'fliess.jar');                     % in the archive
if ~exist(jar, 'file')
  jar = fullfile(here, '..', 'fliess-cli', 'target', 'fliess.jar');  % in a built checkout
end
javaaddpath(jar);

model = javaMethod('parse', 'org.fliess.model.Model', fileread(fullfile(here, 'cstr.model')));
plan = javaMethod('of', 'org.fliess.evaluation.Plan', model.series(9));

t = linspace(0, 1, 501);
u = -(1 + exp(-2 * t)) / 2;  % one row for each input
if exist('OCTAVE_VERSION', 'builtin')  % Octave does not turn a matrix into a double[][]
  byInput = javaArray('[D', rows(u));
  for i = 1:rows(u)
    byInput(i) = u(i, :);
  end
  u = byInput;
end
signal = javaMethod('sampled', 'org.fliess.evaluation.Signal', t, u);

response = plan.evaluate(signal);
y = response.output(0);      % outputs count from 0
fprintf('y(1) = %.9f\n', y(end));
