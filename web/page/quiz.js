// Shows the quiz's question in a small window, where it flows as text and each choice is a button.

const CHOICE_SIGNS = { unmarked: "", right: "✓ ", wrong: "✗ " };

/**
 * @param {Engine} engine
 * @param {QuizQuestion | null} question
 */
function showQuestion(engine, question) {
  const holder = element("question");
  holder.hidden = !question;
  if (!question) return;
  const { prompt, extraFact, choices, reason, score } = question;
  /** @type {(choice: QuizQuestion["choices"][0], index: number) => Node} */
  const button = ([text, mark], index) => {
    const answer = () => engine.tell((page) => page.answerQuiz(index));
    const made = makeButton(make("span", {}, `${CHOICE_SIGNS[mark]}${index + 1})`), answer, {
      class: mark,
      disabled: reason !== null,
    });
    made.append(" ", make("code", {}, ...styled(text)));
    return made;
  };
  const isNew = rebuild(holder, question, () => [
    make("h2", {}, ...styled(prompt)),
    ...(extraFact ? [make("p", {}, ...styled(extraFact))] : []),
    ...choices.map(button),
    ...(reason ? [make("p", { id: "reason" }, ...styled(reason))] : []),
    make("p", { class: "faint" }, score),
  ]);
  if (isNew) holder.scrollTop = reason ? holder.scrollHeight : 0;
}
