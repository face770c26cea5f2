import type { ActorInitQuery } from '@comunica/actor-init-query';

/** The build compiles this from `config/config-default.json`. */
declare function createEngine(): ActorInitQuery;
export = createEngine;
