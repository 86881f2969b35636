/** Joins the declarations of one function or external object. */
import { fail } from '../report';
import type { Variable } from '../tree';
import { compatible, composite } from '../types/compatibility';
import { quote } from '../types/spelling';
import { arrayOf, isComplete, isScalar, sizeOf, WORD_BYTES, type Type } from '../types/type';
import type { Declared } from './declarations';
import type { Parser } from './parser';

/** Calls that took the function to return `int` are still right if it returns a word or nothing. */
function suitsEarlierCalls(type: Type): boolean {
  if (type.kind !== 'function') return false;
  return (
    type.returns.kind === 'void' || (isScalar(type.returns) && sizeOf(type.returns) === WORD_BYTES)
  );
}

function redeclare(p: Parser, variable: Variable, { name, type, storage }: Declared): void {
  const { line } = variable.at.file.lineOf(variable.at.offset);
  const where = `line ${line}${variable.at.file === name.file ? '' : ` of ${variable.at.file.path}`}`;
  if (compatible(variable.type, type)) {
    variable.type = composite(variable.type, type);
  } else if (variable.declaredByCall && suitsEarlierCalls(type)) {
    variable.type = type;
  } else {
    const earlier = variable.declaredByCall
      ? `the call on ${where} took it to be`
      : `${where} declares it as`;
    p.fault(name, `'${name.text}' is ${quote(type)} here, but ${earlier} ${quote(variable.type)}`);
    variable.type = type;
  }
  if (storage === 'static' && variable.linkage === 'external') {
    if (type.kind !== 'function')
      p.fault(name, `'${name.text}' is static here, but not on ${where}`);
    variable.linkage = 'internal';
  }
  variable.declaredByCall = false;
}

export function declareLinked(p: Parser, declared: Declared): Variable {
  const { name, type, storage, inline, attributes } = declared;
  if (!p.function && (storage === 'auto' || storage === 'register')) {
    fail(name, `outside a function nothing can be '${storage}'`);
  }
  let variable = p.linked.get(name.text);
  if (variable) redeclare(p, variable, declared);
  else
    variable = p.newStatic(name.text, type, name, storage === 'static' ? 'internal' : 'external');
  p.linked.set(name.text, variable);
  p.bind(name, variable);
  Object.assign(variable.attributes, attributes);
  variable.inline ||= inline;
  if (variable.attributes.gnu_inline) {
    // In GNU's older rule, `extern inline` is what gives no external definition.
    if (inline) variable.needsExternalDefinition = storage !== 'extern';
  } else if (!p.function && (!inline || storage === 'extern')) {
    variable.needsExternalDefinition = true;
  }
  return variable;
}

/** Completes and checks a name with linkage, at the end of the file. */
export function completeLinked(p: Parser, variable: Variable): void {
  const { name, type, at, attributes } = variable;
  if (variable.tentative && !isComplete(type)) {
    if (type.kind !== 'array')
      return p.report.error(at, `'${name}' cannot be ${quote(type)}, whose size is not known`);
    p.report.warn(at, `the array '${name}' has no length, so it gets one element`);
    variable.type = arrayOf(type.of, 1);
  }
  if (attributes.alias !== undefined) {
    const target = p.linked.get(attributes.alias);
    if (target?.definition || target?.image || target?.tentative) target.attributes.used = true;
    else
      p.report.error(
        at,
        `'${name}' is an alias of '${attributes.alias}', which this file does not define`,
      );
  } else if (
    variable.linkage === 'internal' &&
    type.kind === 'function' &&
    variable.mentions &&
    !variable.definition
  ) {
    if (!p.report.errors)
      p.report.warn(at, `the static function '${name}' is used but never defined`);
  }
}
