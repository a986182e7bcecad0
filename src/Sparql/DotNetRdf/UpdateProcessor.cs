using VDS.RDF;
using VDS.RDF.Query.Patterns;
using VDS.RDF.Update;
using VDS.RDF.Update.Commands;

namespace Idem.Sparql.DotNetRdf;

/// <summary>Runs updates that dotNetRDF holds as trees, by writing them out as text. Each call commits.</summary>
internal sealed class UpdateProcessor(IKnowledgeGraph graph, SparqlOptions options) : ISparqlUpdateProcessor
{
    public void ProcessCommandSet(SparqlUpdateCommandSet commands)
    {
        ArgumentNullException.ThrowIfNull(commands);
        Run(commands.Commands, PatternText.OptionsFor(options, commands.BaseUri, commands.NamespaceMap, commands.Timeout));
    }

    public void ProcessCommand(SparqlUpdateCommand cmd) => Run([cmd], options);

    public void ProcessAddCommand(AddCommand cmd) => ProcessCommand(cmd);

    public void ProcessClearCommand(ClearCommand cmd) => ProcessCommand(cmd);

    public void ProcessCopyCommand(CopyCommand cmd) => ProcessCommand(cmd);

    public void ProcessCreateCommand(CreateCommand cmd) => ProcessCommand(cmd);

    public void ProcessDeleteCommand(DeleteCommand cmd) => ProcessCommand(cmd);

    public void ProcessDeleteDataCommand(DeleteDataCommand cmd) => ProcessCommand(cmd);

    public void ProcessDropCommand(DropCommand cmd) => ProcessCommand(cmd);

    public void ProcessInsertCommand(InsertCommand cmd) => ProcessCommand(cmd);

    public void ProcessInsertDataCommand(InsertDataCommand cmd) => ProcessCommand(cmd);

    public void ProcessLoadCommand(LoadCommand cmd) => ProcessCommand(cmd);

    public void ProcessModifyCommand(ModifyCommand cmd) => ProcessCommand(cmd);

    public void ProcessMoveCommand(MoveCommand cmd) => ProcessCommand(cmd);

    public void Flush()
    {
        // Nothing is ever pending.
    }

    public void Discard()
    {
        // Nothing is ever pending.
    }

    private static string TextOf(SparqlUpdateCommand command) => command switch
    {
        InsertDataCommand insert => $"INSERT DATA {PatternText.Template(insert.DataPattern)}",
        DeleteDataCommand delete => $"DELETE DATA {PatternText.Template(delete.DataPattern)}",
        InsertCommand insert => Modification(insert, null, insert.InsertPattern, insert.WherePattern),
        DeleteCommand delete => Modification(delete, delete.DeletePattern, null, delete.WherePattern),
        ModifyCommand modify => Modification(modify, modify.DeletePattern, modify.InsertPattern, modify.WherePattern),
        LoadCommand load => $"LOAD {Silent(load.Silent)} {UriText.ToIri(load.SourceUri)} {Into(load.TargetGraphName)}",
        CreateCommand create => $"CREATE {Silent(create.Silent)} {Graph(create.TargetGraphName)}",
        ClearCommand clear => Clearing(clear.Mode, clear.TargetGraphName),
        DropCommand drop => Clearing(drop.Mode, drop.TargetGraphName),
        BaseTransferCommand transfer =>
            $"{transfer.CommandType} {Silent(transfer.Silent)} {Graph(transfer.SourceGraphName)} TO {Graph(transfer.DestinationGraphName)}",
        _ => throw PatternText.NotStandard(command),
    };

    private static string Silent(bool isSilent) => isSilent ? "SILENT" : "";

    private static string Graph(IRefNode? name) => name is null ? "DEFAULT" : $"GRAPH {PatternText.Of(name)}";

    private static string Into(IRefNode? name) => name is null ? "" : $"INTO {Graph(name)}";

    private static string Clearing(ClearMode mode, IRefNode? name) => $"CLEAR {(mode == ClearMode.Graph ? Graph(name) : mode)}";

    private static string Modification(BaseModificationCommand command, GraphPattern? delete, GraphPattern? insert, GraphPattern where) =>
        PatternText.Words(
        [
            command.WithGraphName is { } with ? $"WITH {PatternText.Of(with)}" : null,
            delete is null ? null : $"DELETE {PatternText.Template(delete)}",
            insert is null ? null : $"INSERT {PatternText.Template(insert)}",
            .. command.UsingUris.Select(name => $"USING {UriText.ToIri(name)}"),
            .. command.UsingNamedUris.Select(name => $"USING NAMED {UriText.ToIri(name)}"),
            $"WHERE {PatternText.Group(where)}",
        ]);

    private void Run(IEnumerable<SparqlUpdateCommand> commands, SparqlOptions settings) =>
        Errors.InUpdate(() => graph.UpdateAsync(string.Join(";\n", commands.Select(TextOf)), settings));
}
