/**
 * JUnit and CTRF have no place for a problem. An export writes each as a failed case with this mark,
 * so that other tools see red too, and goldgate reads it back as a problem.
 */
export const PROBLEM_MARK = 'goldgate.problem'

/** The `status` of a JUnit case that is marked todo and passed. */
export const TODO_PASSED_MARK = 'todo-passed'
