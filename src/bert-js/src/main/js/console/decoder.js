import { readPasted } from './bytes.js';
import { byId, Choice, count, messageOf, setText } from './dom.js';
import { showTerms } from './viewer.js';

/** Sets up the page that decodes pasted bytes. */
export function startDecoder() {
  const input = byId('pasted', HTMLTextAreaElement);
  const view = new Choice('decoded-view', update);
  input.addEventListener('input', update);
  update();

  function update() {
    const isEmpty = !input.value.trim();
    let measures = '';
    let problem = '';
    showTerms(byId('decoded'), view.value, []);
    try {
      if (!isEmpty) {
        const { bytes, format } = readPasted(input.value);
        measures = `${count(bytes.length, 'byte')} in ${format}`;
        showTerms(byId('decoded'), view.value, [bytes]);
      }
    } catch (error) {
      problem = messageOf(error);
    }
    byId('nothing-pasted').hidden = !isEmpty;
    input.ariaInvalid = String(Boolean(problem));
    setText('pasted-measures', measures);
    setText('pasted-problem', problem);
  }
}
