using System.CommandLine;
using Sbix.Cli.Commands;
using Sbix.Cli.StandIn;

namespace Sbix.Cli;

/// <summary>Parses the command line, runs the command, and turns its outcome into an exit code.</summary>
internal static class App
{
    public const int Interrupted = 130;

    private const int BadInput = 1;
    private const int BadUsage = 2;

    public static int Run(string[] args, Terminal terminal)
    {
        bool isStandIn = args is [FastTreeCommand.Name, ..];
        string command = isStandIn ? $"sbix {FastTreeCommand.Name}" : "sbix";
        try
        {
            if (isStandIn)
            {
                FastTreeCommand.Run(args[1..], terminal);
                return 0;
            }
            Command root = CommandList.CreateRoot(args.FirstOrDefault(), terminal with { Arguments = args });
            ParseResult parsed = root.Parse(
                args,
                new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
            );
            bool isRoot = parsed.CommandResult.Command == root;
            command = isRoot ? command : $"sbix {parsed.CommandResult.Command.Name}";
            if (parsed.Errors.Count > 0)
            {
                new Flags(parsed).RejectUnknown();
                throw new UsageException(
                    isRoot && args.Length > 0 ? $"unknown command '{args[0]}'" : parsed.Errors[0].Message
                );
            }
            using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = help,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (UsageException error)
        {
            return Fail(BadUsage, $"{error.Message.TrimEnd('.')}; see '{command} --help'");
        }
        catch (OperationCanceledException)
        {
            return Fail(Interrupted, "interrupted");
        }
        catch (InputException error)
        {
            return Fail(BadInput, isStandIn ? error.Message : RemedyFlags.MessageOf(error, args));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Fail(BadInput, error.Message);
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            return Fail(BadInput, "out of memory; use fewer taxa or threads, or a machine with more memory");
        }

        int Fail(int exitCode, string message)
        {
            terminal.Say($"sbix: error: {message}");
            return exitCode;
        }
    }
}
