using System.Linq.Expressions;
using System.Reflection;
using Idem.Linq.Mapping;
using Remotion.Linq.Clauses;
using Remotion.Linq.Clauses.StreamedData;
using Remotion.Linq.Parsing.Structure.IntermediateModel;

namespace Idem.Linq.Parsing;

/// <summary>
/// A LINQ operator that is no clause, with its arguments after the source. re-linq's own result operators resolve their lambdas
/// against the select clause, which is wrong after <c>DefaultIfEmpty</c>, and lack all that LINQ has gained since.
/// </summary>
internal sealed class Operator(MethodInfo method, Expression[] arguments) : ResultOperatorBase
{
    public MethodInfo Method => method;

    public string Name => method.Name;

    public Expression[] Arguments { get; private set; } = arguments;

    /// <summary>Whether it gives one value, though that may be a collection, as the first of some groups is.</summary>
    public bool IsTerminal => (method.IsGenericMethod ? method.GetGenericMethodDefinition() : method).ReturnType is var result
        && (result.IsGenericParameter || !result.IsAssignableTo(typeof(System.Collections.IEnumerable)));

    public override IStreamedDataInfo GetOutputDataInfo(IStreamedDataInfo inputInfo) =>
        method.ReturnType != typeof(string) && CollectionType.ItemTypeOf(method.ReturnType) is { } item
            ? new StreamedSequenceInfo(method.ReturnType, Expression.Default(item))
            : new StreamedScalarValueInfo(method.ReturnType);

    public override void TransformExpressions(Func<Expression, Expression> transformation) =>
        Arguments = [.. Arguments.Select(transformation)];

    public override ResultOperatorBase Clone(CloneContext cloneContext) => new Operator(method, Arguments);

    public override IStreamedData ExecuteInMemory(IStreamedData input) => throw new NotSupportedException();

    public override string ToString() =>
        $"{Name}({string.Join(", ", Arguments.Select(argument => Untranslatable.Describe(argument, 200)))})";
}

/// <summary>How re-linq makes an <see cref="Operator"/>. It passes null for the arguments that a method lacks.</summary>
internal sealed class OperatorNode(
    MethodCallExpressionParseInfo parseInfo,
    Expression? first,
    Expression? second,
    Expression? third,
    Expression? fourth,
    Expression? fifth)
    : ResultOperatorExpressionNodeBase(parseInfo, null, null)
{
    private readonly Operator _operator =
        new(parseInfo.ParsedExpression.Method, [.. new[] { first, second, third, fourth, fifth }.OfType<Expression>()]);

    // A clause that follows an operator starts a new query model, so nothing is resolved through one.
    public override Expression Resolve(
        ParameterExpression inputParameter, Expression expressionToBeResolved, ClauseGenerationContext context) =>
        throw new NotSupportedException();

    protected override ResultOperatorBase CreateResultOperator(ClauseGenerationContext clauseGenerationContext) => _operator;
}
