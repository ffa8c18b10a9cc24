using System.CommandLine;

namespace Sbix.Cli.Commands;

/// <summary>A command, with the flags that all commands share.</summary>
internal abstract class SbixCommand : Command
{
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write the result here, not to standard output.",
        HelpName = "FILE",
    };
    private readonly Option<string> threads = new("--threads")
    {
        Description = "Threads to use; never changes the output. [default: all cores]",
        HelpName = "N",
    };
    private readonly Option<bool> quiet = new("--quiet", "-q")
    {
        Description = "Print only warnings and errors on standard error.",
    };

    protected SbixCommand(string name, string description, string example)
        : base(name, $"{description}\n\nExample: {example}") { }

    public Command BoundTo(Terminal terminal)
    {
        Add(output);
        Add(threads);
        Add(quiet);
        SetAction(parsed =>
        {
            var flags = new Flags(parsed);
            flags.RejectUnknown();
            using var session = new Session(
                terminal,
                flags.Text(output),
                flags.Integer(threads, 1, 4096) ?? Environment.ProcessorCount,
                flags.IsSet(quiet)
            );
            if (!WritesFolder(flags))
                session.CheckWritable(session.OutputPath ?? "-");
            Run(flags, session);
        });
        return this;
    }

    protected abstract void Run(Flags flags, Session session);

    /// <summary>Whether -o names a folder for many results.</summary>
    protected virtual bool WritesFolder(Flags flags) => false;

    protected Argument<string[]> AddInputs(string description) =>
        Added(new Argument<string[]>("INPUT") { Description = description, Arity = ArgumentArity.OneOrMore });

    protected Argument<string> AddArgument(string name, string description) =>
        Added(new Argument<string>(name) { Description = description });

    /// <summary>Adds an option that takes a value; <see cref="Flags"/> converts it.</summary>
    protected internal Option<string> AddOption(string name, string valueName, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = valueName };
        Add(option);
        return option;
    }

    protected internal Option<bool> AddSwitch(string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        Add(option);
        return option;
    }

    protected internal Option<string> AddSeed() =>
        AddOption("--seed", "S", "The seed of every random choice. [default: 1]");

    protected T Added<T>(T argument)
        where T : Argument
    {
        Add(argument);
        return argument;
    }
}
