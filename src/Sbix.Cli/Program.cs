using Sbix.Cli;
using Sbix.Cli.Output;
using Sbix.Cli.StandIn;

using var signals = new Signals();
bool isStandIn = FastTreeNames.Contains(Invocation.ProgramName());
return App.Run(isStandIn ? [FastTreeCommand.Name, .. args] : args, Terminal.OfProcess(signals.Cancellation));
