using Sbix.Cli;
using Sbix.Cli.Output;

using var signals = new Signals();
return App.Run(args, Terminal.OfProcess(signals.Cancellation));
