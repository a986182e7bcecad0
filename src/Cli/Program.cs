using Idem.Cli;
using Idem.Cli.Output;

return await CommandLine.RunAsync(args, Terminal.OfThisProcess(), CancellationToken.None);
