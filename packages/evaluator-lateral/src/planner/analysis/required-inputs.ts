// Finds the operands without which an operation has no solution.
import { inputsOf, isUnknown, type Operation } from '@comunica-lateral/algebra-lateral/internal';

/**
 * The operands of which every solution of an operation has used a solution.
 * For `A OPTIONAL B` that is `A`, for a join it is all operands, and for `A UNION B` it is none.
 */
export function requiredInputs(operation: Operation): Operation[] {
  switch (operation.type) {
    case 'leftjoin': case 'minus':
      return [operation.input[0]];
    case 'union':
      return [];
    case 'group':
      // Without keys, there is one group even if the input has no rows.
      return operation.variables.length > 0 ? [operation.input] : [];
    case 'service':
      return operation.silent ? [] : [operation.input];
    default:
      return isUnknown(operation) ? [] : inputsOf(operation);
  }
}
