using System.Globalization;
using System.Runtime.CompilerServices;
using VDS.RDF.Query;
using VDS.RDF.Query.Aggregates;
using VDS.RDF.Query.Aggregates.Sparql;
using VDS.RDF.Query.Expressions;
using VDS.RDF.Query.Expressions.Primary;
using static Idem.Sparql.DotNetRdf.PatternText;

namespace Idem.Sparql.DotNetRdf;

/// <summary>Writes dotNetRDF's queries and expressions as SPARQL, with brackets round every operation.</summary>
internal static class QueryText
{
    public static string Of(SparqlQuery query) => Words(
    [
        Head(query),
        .. query.IsSubQuery ? [] : query.DefaultGraphNames.Select(name => $"FROM {PatternText.Of(name)}"),
        .. query.IsSubQuery ? [] : query.NamedGraphNames.Select(name => $"FROM NAMED {PatternText.Of(name)}"),
        query.RootGraphPattern is null ? "{ }" : Group(query.RootGraphPattern),
        .. Modifiers(query),
    ]);

    public static string Of(ISparqlExpression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();

        // A call without arguments has one that is null.
        var arguments = expression.Arguments.Where(argument => argument is not null).Select(Of);
        return expression switch
        {
            AggregateTerm aggregate => Of(aggregate.Aggregate),
            ConstantTerm constant => PatternText.Of(constant.Node),
            GraphPatternTerm exists => Group(exists.Pattern),
            { Type: SparqlExpressionType.Primary } => expression.ToString()!,
            { Type: SparqlExpressionType.BinaryOperator } => $"({string.Join($" {expression.Functor} ", arguments)})",
            { Type: SparqlExpressionType.UnaryOperator or SparqlExpressionType.GraphOperator } =>
                $"({expression.Functor} {arguments.First()})",
            { Type: SparqlExpressionType.SetOperator } =>
                $"({arguments.First()} {expression.Functor} ({string.Join(", ", arguments.Skip(1))}))",
            _ => $"{FunctionName(expression.Functor)}({string.Join(", ", arguments)})",
        };
    }

    private static string Of(ISparqlAggregate aggregate)
    {
        bool isDistinct = aggregate is BaseAggregate { Distinct: true } || aggregate.Arguments.OfType<DistinctModifier>().Any();
        string[] arguments = [.. aggregate.Arguments.Where(argument => argument is not DistinctModifier).Select(Of)];
        string separator = aggregate is GroupConcatAggregate { SeparatorExpression: { } text } ? $"; SEPARATOR = {Of(text)}" : "";
        return $"{FunctionName(aggregate.Functor)}({(isDistinct ? "DISTINCT " : "")}{arguments[0]}{separator})";
    }

    private static string FunctionName(string functor) => functor.Contains(':', StringComparison.Ordinal) ? $"{new Iri(functor)}" : functor;

    private static string Head(SparqlQuery query) => query.QueryType switch
    {
        SparqlQueryType.Ask => "ASK",
        SparqlQueryType.Construct => $"CONSTRUCT {(query.ConstructTemplate is null ? "{ }" : Template(query.ConstructTemplate))}",
        SparqlQueryType.Describe => $"DESCRIBE {Words(query.DescribeVariables.Select(PatternText.Of))}",
        SparqlQueryType.DescribeAll => "DESCRIBE *",
        SparqlQueryType.SelectAll or SparqlQueryType.SelectAllReduced => "SELECT *",
        SparqlQueryType.SelectAllDistinct => "SELECT DISTINCT *",
        SparqlQueryType.SelectDistinct => $"SELECT DISTINCT {Columns(query)}",
        _ => $"SELECT {Columns(query)}",
    };

    private static string Columns(SparqlQuery query) => Words(query.Variables.Where(column => column.IsResultVariable).Select(column =>
        column.IsAggregate ? $"({Of(column.Aggregate)} AS ?{column.Name})"
        : column.IsProjection ? $"({Of(column.Projection)} AS ?{column.Name})"
        : $"?{column.Name}"));

    private static IEnumerable<string> Modifiers(SparqlQuery query)
    {
        if (query.GroupBy is not null)
            yield return "GROUP BY";
        for (var key = query.GroupBy; key is not null; key = key.Child)
            yield return key.AssignVariable is null ? $"({Of(key.Expression)})" : $"({Of(key.Expression)} AS ?{key.AssignVariable})";
        if (query.Having is not null)
            yield return $"HAVING ({Of(query.Having.Expression)})";
        if (query.OrderBy is not null)
            yield return "ORDER BY";
        for (var key = query.OrderBy; key is not null; key = key.Child)
            yield return $"{(key.Descending ? "DESC" : "ASC")}({Of(key.Expression)})";
        if (query.Limit >= 0)
            yield return string.Create(CultureInfo.InvariantCulture, $"LIMIT {query.Limit}");
        if (query.Offset > 0)
            yield return string.Create(CultureInfo.InvariantCulture, $"OFFSET {query.Offset}");
        if (query.Bindings is not null)
            yield return PatternText.Of(query.Bindings);
    }
}
