// The actor behind `--explain sse`.
import { toSse } from '@comunica-lateral/algebra-lateral';
import {
  ActorQueryProcess, type IActionQueryProcess, type IActorQueryProcessArgs, type IActorQueryProcessOutput,
  type IQueryProcessSequential,
} from '@comunica/bus-query-process';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import type { QueryExplainMode } from '@comunica/types';

/** The explain mode `sse`: the parsed algebra as an S-expression. */
export class ActorQueryProcessExplainSse extends ActorQueryProcess {
  private readonly queryProcessor: IQueryProcessSequential;

  public constructor(args: IActorQueryProcessExplainSseArgs) {
    super(args);
    this.queryProcessor = args.queryProcessor;
  }

  public async test({ context }: IActionQueryProcess): Promise<TestResult<IActorTest>> {
    // The context has not been preprocessed yet, so the key may still have its short name.
    const mode = context.get(KeysInitQuery.explain) ?? context.get(new ActionContextKey<string>('explain'));
    return mode === 'sse' ? passTestVoid() : failTest(`${this.name} can only explain in 'sse' mode.`);
  }

  public async run({ query, context }: IActionQueryProcess): Promise<IActorQueryProcessOutput> {
    const { operation } = await this.queryProcessor.parse(query, context);
    return { result: { explain: true, type: 'sse' as QueryExplainMode, data: toSse(operation) } };
  }
}

export interface IActorQueryProcessExplainSseArgs extends IActorQueryProcessArgs {
  queryProcessor: IQueryProcessSequential;
}
